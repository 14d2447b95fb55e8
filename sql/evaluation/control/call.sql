-- Takes ranked_pair. Gives its reciprocal best hits as the temporary view called.
CREATE OR REPLACE TEMP VIEW called AS
SELECT one.gene_id AS gene1, two.gene_id AS gene2, score, em_score, one.name AS name1, two.name AS name2,
       rival1 AS runner_up1, rival2 AS runner_up2, score IN (rival1, rival2) AS tied, gene_key1, gene_key2
FROM ranked_pair
JOIN gene AS one ON one.gene_key = gene_key1
JOIN gene AS two ON two.gene_key = gene_key2
WHERE score >= greatest(rival1, rival2);
