-- :calls Gives the calls of one pair. An id may recur, as on X and Y, so genes go by their ranks in their genomes too.
SELECT gene_key1 // 2 AS rank1, gene1, gene_key2 // 2 AS rank2, gene2 FROM ortholog;
-- :describe_pair Gives what a finished pair was made from: its parameters, and for each genome its checksums and choices.
SELECT min_length, strands, file_sha256, coalesce(included, excluded) IS NULL AS is_whole, annotation.sha256,
       string_split(biotypes, ', ')
FROM comparison, genome LEFT JOIN annotation USING (genome)
ORDER BY genome;
