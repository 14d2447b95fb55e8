-- Takes gene and unassigned_gene.
-- Gives each gene with the column of its genome, in the order of the tables. A number below 0 stands for none.
SELECT "column", gene_id, coalesce(protein_id, '') AS protein_id, length, status = 'sound' AS is_sound,
       coalesce(piece_of, gene_key) AS whole_gene, regexp_full_match(gene_id, '\w[\w.:|#/+-]*') AND gene_id <> '0' AS has_plain_id,
       coalesce(leaf, -1) AS leaf, coalesce(orthogroup[3:]::INTEGER, -1) AS orthogroup,
       coalesce(label[3:]::INTEGER, -1) AS label, coalesce(lineal_group, -1) AS lineal_group
FROM gene
JOIN (SELECT genome, row_number() OVER (ORDER BY genome) - 1 AS "column" FROM genome) USING (genome)
LEFT JOIN (SELECT gene_key, label FROM unassigned_gene) USING (gene_key)
ORDER BY "column", gene_id, gene_key;
