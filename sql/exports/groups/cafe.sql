-- Takes chosen_group, gene and pangenome_presence.
-- Gives how many genes of each group each genome has, without the pseudogenes. The pieces of one gene count once,
-- and a gene that was found only in the DNA counts as 1.
WITH annotated AS (
    SELECT coalesce(orthogroup, label) AS orthogroup, genome, count(DISTINCT coalesce(piece_of, gene_key)) AS genes
    FROM gene LEFT JOIN unassigned_gene USING (gene_key) WHERE status <> 'broken' GROUP BY ALL
)
SELECT orthogroup, genome, coalesce(genes, 1)
FROM pangenome_presence SEMI JOIN chosen_group USING (orthogroup) LEFT JOIN annotated USING (orthogroup, genome)
WHERE status IN ('present', 'unannotated', 'partial')
ORDER BY orthogroup;
