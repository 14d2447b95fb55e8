-- Takes called_pair and hole. Gives displaced_call: each call without neighbours that has a gene beside a hole, with the
-- chance that it joins two paralogs whose partners are missing.
-- Orthologs that moved are about as diverged as those that stayed. So their percentiles of identity among the syntenic calls
-- are spread evenly, and what is piled up at the low end is paralogs. This is a local false discovery rate.
CREATE OR REPLACE TEMP TABLE displaced_call AS
WITH call AS (
    SELECT gene_key1, gene_key2, identity, called_pair.neighbours > 0 AS is_syntenic,
           (gene_key1 IN (SELECT gene_key FROM hole))::INTEGER + (gene_key2 IN (SELECT gene_key FROM hole))::INTEGER AS holes
    FROM called_pair JOIN scored_pair USING (gene_key1, gene_key2)
    WHERE identity NOT NULL
), ranked AS (
    SELECT *, (count_if(is_syntenic) OVER (ORDER BY identity) + 0.5) / (count_if(is_syntenic) OVER () + 1) AS percentile
    FROM call
), counted AS (
    -- Each call is weighed with those from half its percentile to twice it, that have as many holes.
    SELECT gene_key1, gene_key2, holes, percentile,
           count(*) OVER (PARTITION BY holes ORDER BY log2(percentile) RANGE BETWEEN 1 PRECEDING AND 1 FOLLOWING) AS observed,
           -- The upper half holds few paralogs, so twice its calls, and one more, bounds the orthologs.
           2 * (count_if(percentile > 0.5) OVER (PARTITION BY holes) + 1) AS orthologs,
           orthologs * (least(2 * percentile, 1) - percentile / 2) AS expected
    FROM ranked
    WHERE holes > 0
)
-- A more diverged pair is never the safer one.
SELECT gene_key1, gene_key2,
       max(greatest(1 - expected / observed, 0)) OVER (PARTITION BY holes ORDER BY percentile DESC) AS paralog_chance
FROM counted;
