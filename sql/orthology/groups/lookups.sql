-- :calls Gives the calls of one pair. An id may recur, as on X and Y, so genes go by their ranks in their genomes too.
SELECT gene_key1 // 2 AS rank1, gene1, gene_key2 // 2 AS rank2, gene2 FROM ortholog;
-- :describe_pair Gives what a finished pair was made from: its parameters, and for each genome its checksums and choices.
SELECT min_length, strands, file_sha256, coalesce(included, excluded) IS NULL AS is_whole, annotation.sha256,
       string_split(biotypes, ', ')
FROM comparison, genome LEFT JOIN annotation USING (genome)
ORDER BY genome;
-- :spread Takes node and edge. Each gene takes the least label of its partners. Gives the number that changed.
UPDATE node SET label = least_label
FROM (SELECT edge.node, min(label) AS least_label FROM edge JOIN node ON node.node = other GROUP BY ALL) AS partners
WHERE partners.node = node.node AND least_label < label;
