-- Takes exported_call and placed_gene; gives each pair with its sequences and orientation, and its genes'
-- ranks.
SELECT (one.sequence_id, two.sequence_id, coalesce(one.strand <> two.strand, false)),
       gene_key1 // 2, gene_key2 // 2, one.unique_id, two.unique_id, round(score)::BIGINT
FROM exported_call
JOIN placed_gene AS one ON one.gene_key = gene_key1
JOIN placed_gene AS two ON two.gene_key = gene_key2
ORDER BY gene_key1, gene_key2;
