-- Takes weighed_pair and neighbour. Gives supported_pair: each pair with the number of calls that join a neighbour of its
-- gene 1 to a neighbour of its gene 2, its score, and whether it may be called.
CREATE OR REPLACE TEMP TABLE supported_pair AS
WITH agreeing AS (
    SELECT gene_key1, gene_key2, count(*) AS neighbours
    FROM weighed_pair
    JOIN neighbour AS one ON one.gene_key = gene_key1
    SEMI JOIN neighbour AS two ON two.gene_key = gene_key2 AND two.near_key = one.partner_key
    GROUP BY ALL
), tried AS (
    SELECT count_if(gene_key % 2 = 0) * count_if(gene_key % 2 = 1) AS pairs FROM gene
), chance AS (
    -- The more calls are beyond doubt, the less one by chance weighs.
    SELECT log2(greatest((FROM tried), 1) / ($chance_calls + $chance_share * least(
               count(DISTINCT gene_key1), count(DISTINCT gene_key2)))) AS floor
    FROM weighed_pair WHERE best_bits >= log2(greatest((FROM tried), 1) / $chance_calls)
)
SELECT weighed_pair.*, coalesce(agreeing.neighbours, 0) AS neighbours,
       -- Further neighbours only break a tie.
       round(weight * (1 + $bonus * least(coalesce(agreeing.neighbours, 0), $enough_neighbours)), 1)
           + coalesce(agreeing.neighbours, 0) / 100 AS score,
       is_flanked OR best_bits >= least(floor, $least_bits + $bits_per_neighbour * (3 - agreeing.neighbours))
           AS is_eligible
FROM weighed_pair LEFT JOIN agreeing USING (gene_key1, gene_key2), chance;
