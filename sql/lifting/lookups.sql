-- :sequences Gives the sequences of genome $genome, by name.
SELECT sequence_id, name, length FROM sequence WHERE genome = $genome ORDER BY name, sequence_id;
-- :gaps Gives the runs of N in genome $genome, in order.
SELECT sequence_id, start, "end" FROM gap JOIN sequence USING (sequence_id)
WHERE genome = $genome ORDER BY ALL;
-- :inputs Gives what the stored genomes were read from, whether each has genes, and lifted ones, and the shortest match sought.
SELECT file_sha256, coalesce(included, excluded) IS NULL AND strands = 'both' AND EXISTS (FROM segment),
       annotation.genome NOT NULL, EXISTS (FROM lifted_gene), min_length
FROM comparison, genome LEFT JOIN annotation USING (genome) ORDER BY genome.genome;
-- :count_anchors Gives the number of the nems whose string has at most $max_nems.
SELECT coalesce(sum(non_nested1 * non_nested2), 0) FROM maxmer WHERE non_nested1 * non_nested2 <= $max_nems;
-- :has_fates Tells whether the genes of genome 2 were lifted.
SELECT EXISTS (FROM lifted_gene);
