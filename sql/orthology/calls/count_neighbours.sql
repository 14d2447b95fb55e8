-- Takes weighed_pair and the calls so far, chosen_pair. Gives supported_pair: each pair with the number of calls
-- that join a gene within $reach of its gene 1 to a gene within $reach of its gene 2, and its score.
CREATE OR REPLACE TEMP TABLE supported_pair AS
WITH nearby AS (
    SELECT near1.gene_key AS gene_key1, list(two.place) AS partner_places
    FROM chosen_pair
    JOIN gene_place AS one ON one.gene_key = chosen_pair.gene_key1
    JOIN gene_place AS two ON two.gene_key = chosen_pair.gene_key2
    JOIN (SELECT gene_key, place + step AS neighbour_place
          FROM gene_place, generate_series(-$reach, $reach) AS steps(step)
          WHERE step <> 0) AS near1 ON near1.neighbour_place = one.place
    GROUP BY ALL
)
SELECT weighed_pair.*,
       coalesce(len([other FOR other IN partner_places IF abs(other - place) BETWEEN 1 AND $reach]), 0) AS neighbours,
       round(weight * (1 + $bonus * neighbours), 2) AS score,
       -- One or two neighbours may agree by chance, so they lower the floor only part of the way.
       is_above_floor OR (neighbours > 0 AND best_bits >= $least_bits + 3 * (3 - neighbours)) AS is_eligible
FROM weighed_pair JOIN gene_place ON gene_key = gene_key2 LEFT JOIN nearby USING (gene_key1);
