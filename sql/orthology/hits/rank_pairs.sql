-- Takes pair_score. Gives ranked_pair: each pair beside the top score of either gene with any other gene.
-- A pair is a reciprocal best hit when its score reaches both of these rivals.
CREATE OR REPLACE TEMP TABLE ranked_pair AS
WITH top1 AS (SELECT gene_key1, max(score, 2) AS scores FROM pair_score GROUP BY ALL),
     top2 AS (SELECT gene_key2, max(score, 2) AS scores FROM pair_score GROUP BY ALL)
SELECT pair_score.*,
       runner_up(score, top1.scores) AS rival1,
       runner_up(score, top2.scores) AS rival2
FROM pair_score JOIN top1 USING (gene_key1) JOIN top2 USING (gene_key2);
