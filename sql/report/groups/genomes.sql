-- Takes gene, orthogroup and species_node.
-- Gives each genome's genes by how widely their orthogroups are shared, in the order of the species tree.
SELECT genome, count(*) AS genes, count(*) FILTER (is_single_copy) AS single_copy,
       count(*) FILTER (is_core AND NOT is_single_copy) AS other_core,
       count(*) FILTER (NOT is_core) AS accessory,
       count(*) - count(orthogroup) AS unassigned, count(chrom) AS placed
FROM gene LEFT JOIN orthogroup USING (orthogroup) LEFT JOIN species_node USING (genome)
GROUP BY genome, node_key ORDER BY node_key, genome;
