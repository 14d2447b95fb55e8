-- Gives the interval of every gene.
SELECT gene_key, sequence_id, start, "end" FROM gene;
