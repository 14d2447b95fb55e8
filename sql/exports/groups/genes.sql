-- Takes gene and unassigned_gene.
-- Gives each gene with the column of its genome, in the order of the tables. A number below 0 stands for none.
SELECT gene_key, dense_rank() OVER (ORDER BY genome) - 1 AS "column", gene_id, coalesce(protein_id, '') AS protein_id,
       coalesce(leaf, -1) AS leaf, coalesce(orthogroup[3:]::INTEGER, -1) AS orthogroup,
       coalesce(label[3:]::INTEGER, -1) AS label, coalesce(lineal_group, -1) AS lineal_group
FROM gene LEFT JOIN unassigned_gene USING (gene_key) ORDER BY genome, gene_id, gene_key;
