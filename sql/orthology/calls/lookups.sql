-- :count Gives the number of calls.
SELECT count(*) FROM candidate WHERE is_called;
-- :no_nucleotides Gives an empty nucleotide_hit, for genes that are compared by their proteins alone.
CREATE OR REPLACE TEMP TABLE nucleotide_hit (gene_key1 INTEGER, gene_key2 INTEGER, nucleotide_bits DOUBLE);
-- :take_stored Takes the stored calls as chosen, and as eligible whatever their context.
INSERT INTO chosen_pair SELECT gene_key1, gene_key2, neighbours FROM candidate WHERE is_called;
INSERT INTO flanked_pair SELECT gene_key1, gene_key2 FROM chosen_pair;
