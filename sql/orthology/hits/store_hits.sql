-- Takes ranked_pair, and fills the table class_hit. An identical gene is a rival with the same score.
DELETE FROM class_hit;
INSERT INTO class_hit
SELECT gene_key1, gene_key2, score,
       if(two.gene_key IS NULL, rival1, greatest(rival1, score)),
       if(one.gene_key IS NULL, rival2, greatest(rival2, score))
FROM ranked_pair
LEFT JOIN identical_gene AS one ON one.gene_key = gene_key1
LEFT JOIN identical_gene AS two ON two.gene_key = gene_key2
ORDER BY gene_key1, gene_key2;
