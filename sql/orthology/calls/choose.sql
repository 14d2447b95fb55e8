-- Takes supported_pair. Gives chosen_pair: the eligible pairs in which each gene scores strictly best with the other;
-- and then, among the genes left over, the same for pairs that neighbours tell from the better ones. They cannot do
-- that within a tandem family, whose leftovers are more often paralogs that have lost their partners.
CREATE OR REPLACE TEMP MACRO mutual_best(pairs) AS TABLE
WITH top1 AS (SELECT gene_key1, max(score, 2) AS scores, arg_max(gene_key2, score) AS gene_key2
              FROM query_table(pairs) GROUP BY gene_key1),
     top2 AS (SELECT gene_key2, max(score, 2) AS scores, arg_max(gene_key1, score) AS gene_key1
              FROM query_table(pairs) GROUP BY gene_key2)
SELECT gene_key1, gene_key2
FROM top1 JOIN top2 USING (gene_key1, gene_key2)
WHERE top1.scores[1] > greatest(top1.scores[2], top2.scores[2], 0);

CREATE OR REPLACE TEMP TABLE chosen_pair AS
WITH eligible AS MATERIALIZED (
    SELECT gene_key1, gene_key2, place1, place2, score, neighbours FROM supported_pair WHERE is_eligible
), first_choice AS MATERIALIZED (
    FROM mutual_best('eligible')
), free AS MATERIALIZED (
    FROM eligible ANTI JOIN first_choice AS one USING (gene_key1) ANTI JOIN first_choice AS two USING (gene_key2)
    WHERE neighbours > 0
), rival AS (
    SELECT free.*, 1 AS side, other.score AS rival_score, abs(other.place2 - free.place2) AS distance
    FROM free JOIN eligible AS other USING (gene_key1)
    UNION ALL
    SELECT free.*, 2, other.score, abs(other.place1 - free.place1) FROM free JOIN eligible AS other USING (gene_key2)
), left_over AS (
    SELECT gene_key1, gene_key2, score FROM rival
    GROUP BY ALL
    HAVING floor(10 * score + 0.01) >= floor(10 * max(rival_score) FILTER (distance <= $tandem) + 0.01)
       AND score >= $least_second_share * least(max(rival_score) FILTER (side = 1), max(rival_score) FILTER (side = 2))
)
SELECT gene_key1, gene_key2, neighbours
FROM (FROM first_choice UNION ALL FROM mutual_best('left_over')) JOIN eligible USING (gene_key1, gene_key2);
