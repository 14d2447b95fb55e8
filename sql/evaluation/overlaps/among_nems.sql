-- Gives nem_interval: each interval of a nem, with the strongest overlap that it has with another nem.
-- Ranks: 0 none, 1 partial, 2 full, 3 embedding. It reads occurrences, and never lists their pairs.
CREATE OR REPLACE TEMP TABLE nem_interval AS
WITH used AS (
    -- A palindrome has two readings on one interval.
    SELECT maxmer_id, genome, sequence_id, start, occurrence.length, count(*) AS readings,
           sum(if(genome = 1, non_nested2, non_nested1)) AS matches
    FROM occurrence JOIN maxmer USING (maxmer_id)
    WHERE is_paired AND class <> 'nested local'::occurrence_class AND non_nested1 > 0 AND non_nested2 > 0
    GROUP BY ALL
)
-- No interval of a nem lies inside another, so one that overlaps any overlaps a neighbour.
SELECT * EXCLUDE (matches),
       CASE
           WHEN matches > 1 THEN 2
           WHEN lag(start + length) OVER along > start OR lead(start) OVER along < start + length THEN 1
           ELSE 0
       END AS rank
FROM used
WINDOW along AS (PARTITION BY sequence_id ORDER BY start);
