-- Takes neighbour and called_gene. For each gene without a call that its neighbours support, finds the tightest two calls
-- around it whose partners lie close together. Gives wanted_pair, and adds to flanked_pair: the gene with each gene
-- between those partners that points the same way. One that is called nearby has its ortholog already.
CREATE OR REPLACE TEMP TABLE wanted_pair AS
WITH beside_free AS MATERIALIZED (
    FROM neighbour ANTI JOIN (FROM called_gene WHERE neighbours > 0) AS settled USING (gene_key)
), interval AS (
    SELECT gene_key, least(before.partner_place, after.partner_place) AS low,
           greatest(before.partner_place, after.partner_place) AS high,
           before.partner_place > after.partner_place AS is_inverted
    FROM beside_free AS before JOIN beside_free AS after USING (gene_key)
    WHERE before.step < 0 AND after.step > 0 AND high - low BETWEEN 2 AND $widest_interval
    QUALIFY rank() OVER (PARTITION BY gene_key ORDER BY high - low + after.near_place - before.near_place) = 1
)
SELECT DISTINCT own.gene_key, other.gene_key AS other_key, 0 AS diagonal
FROM (SELECT gene_key, is_inverted, unnest(range(low + 1, high)) AS place FROM interval) AS inside
JOIN gene_place AS own USING (gene_key)
JOIN gene_place AS other ON other.place = inside.place
LEFT JOIN called_gene AS taken ON taken.gene_key = other.gene_key
WHERE coalesce((own.is_reverse <> other.is_reverse) = is_inverted, true)
  AND coalesce(taken.partner_key = own.gene_key OR abs(taken.partner_place - own.place) > $farthest, true);

INSERT INTO flanked_pair
SELECT if(gene_key % 2 = 0, gene_key, other_key), if(gene_key % 2 = 0, other_key, gene_key) FROM wanted_pair
EXCEPT FROM flanked_pair;
