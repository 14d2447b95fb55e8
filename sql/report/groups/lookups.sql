-- :genomes Gives each genome's genes by how widely their orthogroups are shared, in the order of the species tree.
SELECT genome, count(*) AS genes, count(*) FILTER (is_single_copy) AS single_copy,
       count(*) FILTER (is_core AND NOT is_single_copy) AS other_core,
       count(*) FILTER (NOT is_core) AS accessory,
       count(*) - count(orthogroup) AS unassigned, count(chrom) AS placed
FROM gene LEFT JOIN orthogroup USING (orthogroup) LEFT JOIN species_node USING (genome)
GROUP BY genome, node_key ORDER BY node_key, genome;
-- :spread Gives how many orthogroups are in one genome, in two, and so on.
SELECT count(orthogroup)
FROM (SELECT row_number() OVER () AS genomes FROM genome) LEFT JOIN orthogroup USING (genomes)
GROUP BY genomes ORDER BY genomes;
-- :similarity Gives every two of $genomes.
SELECT genome1, genome2, shared_orthogroups, jaccard, identity FROM similarity
WHERE list_contains($genomes, genome1) AND list_contains($genomes, genome2);
-- :genes Gives the columns of the search, each orthogroup's genes together. A genome goes by the rank of its name.
SELECT gene_id AS gene, name, place AS genome, orthogroup[3:]::INTEGER AS orthogroup, lineal_group AS lineal
FROM gene JOIN (SELECT genome, row_number() OVER (ORDER BY genome) - 1 AS place FROM genome) USING (genome)
ORDER BY gene.orthogroup NULLS LAST, place, gene_id, gene_key;
-- :orthogroups Gives what the search shows of each orthogroup.
SELECT orthogroup[3:]::INTEGER, genes, genomes, left(description, 120) FROM orthogroup ORDER BY orthogroup;
