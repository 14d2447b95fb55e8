-- Takes supported_pair. Gives chosen_pair: the eligible pairs in which each gene scores strictly best with the
-- other; and then, among the genes left over, the same for pairs that have an agreeing neighbour.
CREATE OR REPLACE TEMP MACRO mutual_best(pairs) AS TABLE
WITH top1 AS (SELECT gene_key1, max(score, 2) AS scores, arg_max(gene_key2, score) AS gene_key2
              FROM query_table(pairs) GROUP BY gene_key1),
     top2 AS (SELECT gene_key2, max(score, 2) AS scores, arg_max(gene_key1, score) AS gene_key1
              FROM query_table(pairs) GROUP BY gene_key2)
SELECT gene_key1, gene_key2
FROM top1 JOIN top2 USING (gene_key1, gene_key2)
WHERE top1.scores[1] > greatest(top1.scores[2], top2.scores[2], 0);

CREATE OR REPLACE TEMP TABLE chosen_pair AS
WITH eligible AS (FROM supported_pair WHERE is_eligible),
     first_choice AS MATERIALIZED (FROM mutual_best('eligible')),
     left_over AS (
         FROM eligible ANTI JOIN first_choice AS one USING (gene_key1) ANTI JOIN first_choice AS two USING (gene_key2)
         WHERE neighbours > 0
     )
FROM first_choice UNION ALL FROM mutual_best('left_over');
