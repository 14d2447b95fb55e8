-- Takes the stored calls into called_pair, and into flanked_pair, which makes them eligible whatever their context.
INSERT INTO called_pair SELECT gene_key1, gene_key2, neighbours FROM candidate WHERE is_called;
INSERT INTO flanked_pair SELECT gene_key1, gene_key2 FROM called_pair;
