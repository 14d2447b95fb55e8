-- Takes chosen_pair. Gives called_gene: each call from both sides; and neighbour: for every gene, the $reach nearest
-- called genes on either side, with their partners.
CREATE OR REPLACE TEMP TABLE called_gene AS
SELECT gene_key, own.place, partner_key, partner.place AS partner_place, neighbours,
       row_number() OVER (ORDER BY own.place) AS number
FROM (SELECT unnest([gene_key1, gene_key2]) AS gene_key, unnest([gene_key2, gene_key1]) AS partner_key, neighbours
      FROM chosen_pair) AS call
JOIN gene_place AS own USING (gene_key)
JOIN (SELECT gene_key AS partner_key, place FROM gene_place) AS partner USING (partner_key);

CREATE OR REPLACE TEMP TABLE neighbour AS
WITH counted AS (
    SELECT gene_key, gene_place.place, number NOT NULL AS is_called,
           count(number) OVER (ORDER BY gene_place.place) AS calls_so_far
    FROM gene_place LEFT JOIN called_gene USING (gene_key)
), wanted AS (
    SELECT gene_key, place, step, calls_so_far + if(step < 0, step + 1 - is_called::INTEGER, step) AS number
    FROM counted, generate_series(-$reach, $reach) AS steps(step)
    WHERE step <> 0
)
SELECT wanted.gene_key, step, near.gene_key AS near_key, near.place AS near_place, partner_key, partner_place
FROM wanted JOIN called_gene AS near USING (number)
WHERE abs(near.place - wanted.place) <= $farthest;
