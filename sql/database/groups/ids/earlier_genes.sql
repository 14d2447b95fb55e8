-- Takes gene and unassigned_gene.
-- Gives each gene with the rank of its genome's name, and the numbers of its groups; -1 for none.
SELECT dense_rank() OVER (ORDER BY genome) - 1 AS place, gene_id, gene_key,
       coalesce(orthogroup, label)[3:]::INTEGER AS orthogroup, coalesce(lineal_group, -1) AS lineal_group
FROM gene LEFT JOIN unassigned_gene USING (gene_key) ORDER BY gene_key;
