-- Takes scored_pair. Gives called_pair: the reciprocal best of the eligible pairs; and then, among the genes left over,
-- the reciprocal best of the pairs that neighbours tell from the better ones.
CREATE OR REPLACE TEMP TABLE called_pair AS
WITH eligible AS MATERIALIZED (
    SELECT gene_key1, gene_key2, rank1, rank2, context_score, score, neighbours FROM scored_pair WHERE is_eligible
), first_choice AS MATERIALIZED (
    FROM reciprocal_best('eligible')
), free AS MATERIALIZED (
    FROM eligible
    ANTI JOIN first_choice AS one USING (gene_key1)
    ANTI JOIN first_choice AS two USING (gene_key2)
    WHERE neighbours > 0
), rival AS (
    SELECT free.*, 1 AS shared_genome, abs(other.rank2 - free.rank2) AS distance,
           other.score AS rival_score, other.context_score AS rival_context_score
    FROM free JOIN eligible AS other USING (gene_key1)
    UNION ALL
    SELECT free.*, 2, abs(other.rank1 - free.rank1), other.score, other.context_score
    FROM free JOIN eligible AS other USING (gene_key2)
), left_over AS (
    SELECT gene_key1, gene_key2, score
    FROM rival
    GROUP BY gene_key1, gene_key2, score, context_score
    -- Neighbours cannot rank a tandem family, whose leftovers are more often paralogs that have lost their partners.
    HAVING context_score >= max(rival_context_score) FILTER (distance <= $tandem_distance)
       AND score >= $min_second_share * least(max(rival_score) FILTER (shared_genome = 1),
                                              max(rival_score) FILTER (shared_genome = 2))
)
SELECT gene_key1, gene_key2, neighbours
FROM (FROM first_choice UNION ALL FROM reciprocal_best('left_over'))
JOIN eligible USING (gene_key1, gene_key2);
