-- Takes pangenome_presence and gene. Gives the cells of the matrix that hold a gene, though no sound annotated one.
-- A partial gene has its id, or its longest piece has. Any other is named by its status and its locus, from 1.
WITH partial_gene AS (
    SELECT coalesce(orthogroup, label) AS orthogroup, genome, first(gene_id ORDER BY length DESC, gene_key) AS gene_id
    FROM gene LEFT JOIN unassigned_gene USING (gene_key) WHERE status = 'partial' GROUP BY ALL
)
SELECT orthogroup, genome,
       coalesce(if(status = 'partial', gene_id, NULL), printf('%s:%s:%d-%d', status, chrom, start + 1, "end"), status)
FROM pangenome_presence LEFT JOIN partial_gene USING (orthogroup, genome)
WHERE status IN ('unannotated', 'partial');
