-- :earlier_genes Gives each gene with the rank of its genome's name, and the numbers of its groups; -1 for none.
SELECT dense_rank() OVER (ORDER BY genome) - 1 AS place, gene_id, gene_key,
       coalesce(orthogroup, label)[3:]::INTEGER AS orthogroup, coalesce(lineal_group, -1) AS lineal_group
FROM gene LEFT JOIN unassigned_gene USING (gene_key) ORDER BY gene_key;
-- :earlier_genomes Gives the name and the digest of each genome, by name.
SELECT genome, content_sha256 FROM genome ORDER BY genome;
-- :unused_numbers Gives the first numbers that no run has used.
SELECT next_orthogroup, next_lineal_group FROM genome_set;
