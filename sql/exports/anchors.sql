-- Takes exported_call, gene_block_pair and placed_gene. Gives the pairs block by block, and then those in no block.
SELECT block_id, one.unique_id, two.unique_id, round(score)::BIGINT
FROM exported_call
LEFT JOIN gene_block_pair USING (gene_key1, gene_key2)
JOIN placed_gene AS one ON one.gene_key = gene_key1
JOIN placed_gene AS two ON two.gene_key = gene_key2
ORDER BY block_id NULLS LAST, gene_key1, gene_key2;
