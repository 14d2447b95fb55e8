-- Takes drawn_gene, gene_block and gene_block_pair, whose genome 1 is in the row above genome 2.
-- Gives the pairs of genes of each block in order. `source` is the sequence on which the genome in row
-- $reference has the gene of the same lineal group, or -1.
WITH reference AS (
    SELECT lineal_group, sequence FROM drawn_gene WHERE "row" = $reference AND lineal_group IS NOT NULL
)
SELECT dense_rank() OVER (ORDER BY above."row", block_id) AS block, strand = '-' AS is_reverse,
       above.sequence AS sequence1, above.rank AS rank1, below.sequence AS sequence2, below.rank AS rank2,
       CASE $reference WHEN above."row" THEN above.sequence WHEN below."row" THEN below.sequence
            ELSE coalesce(reference.sequence, -1) END AS source
FROM gene_block_pair
JOIN gene_block USING (genome1, genome2, block_id)
JOIN drawn_gene AS above ON above.gene_key = gene_key1
JOIN drawn_gene AS below ON below.gene_key = gene_key2
LEFT JOIN reference ON reference.lineal_group = above.lineal_group
ORDER BY block, rank1, rank2;
