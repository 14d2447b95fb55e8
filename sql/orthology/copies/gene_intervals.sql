-- Gives the intervals of the genes $keys, in the order of the sequences.
SELECT gene_key, sequence_id, start, "end" FROM gene
WHERE gene_key IN (SELECT unnest($keys))
ORDER BY sequence_id, gene_key;
