-- Takes matched_region. Fills hit_coverage for the RBHs and the called pairs, counting each base once.
CREATE OR REPLACE TEMP TABLE covered AS
WITH best AS (
    SELECT unnest([gene_key1, gene_key2]) AS gene_key, unnest([gene_key2, gene_key1]) AS other_key
    FROM (SELECT gene_key1, gene_key2 FROM hit WHERE score >= greatest(rival1, rival2)
          UNION SELECT gene_key1, gene_key2 FROM candidate WHERE is_called)
), swept AS (
    SELECT gene_key, other_key, start, start + length AS "end",
           max(start + length) OVER (
               PARTITION BY gene_key, other_key ORDER BY start ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
           ) AS reached
    FROM matched_region SEMI JOIN best USING (gene_key, other_key)
)
SELECT gene_key, other_key, sum(greatest("end" - greatest(start, reached), 0)) AS bases FROM swept GROUP BY ALL;

INSERT INTO hit_coverage
SELECT one.gene_key, two.gene_key, one.bases, two.bases
FROM covered AS one JOIN covered AS two ON two.gene_key = one.other_key AND two.other_key = one.gene_key
WHERE one.gene_key % 2 = 0
ORDER BY ALL;

DROP TABLE matched_region;
