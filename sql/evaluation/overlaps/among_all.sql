-- With --keep all. Gives nem_interval like evaluation/overlaps/among_nems, but an overlap with an em counts too.
-- It also gives context_partners: how many maximal matches an occurrence in each context is part of.
CREATE OR REPLACE TEMP TABLE context_partners AS
WITH context AS (
    SELECT maxmer_id, length, genome, left_letter, right_letter,
           class = 'nested local'::occurrence_class AS is_nested, count(*) AS occurrences
    FROM occurrence
    WHERE is_paired
    GROUP BY ALL
)
SELECT own.*, sum(other.occurrences) AS matches,
       sum(if(own.is_nested OR other.is_nested, other.occurrences, 0)) AS ems
FROM context AS own
JOIN context AS other ON other.maxmer_id = own.maxmer_id
WHERE other.genome <> own.genome
  AND coalesce(own.left_letter <> other.left_letter, true)
  AND coalesce(own.right_letter <> other.right_letter, true)
GROUP BY ALL;

CREATE OR REPLACE TEMP TABLE nem_interval AS
WITH used AS (
    SELECT own.maxmer_id, own.genome, sequence_id, start, own.length,
           count_if(matches > ems) AS readings, sum(matches) AS matches
    FROM occurrence AS own
    JOIN context_partners AS context
      ON context.maxmer_id = own.maxmer_id AND context.genome = own.genome
     AND context.left_letter IS NOT DISTINCT FROM own.left_letter
     AND context.right_letter IS NOT DISTINCT FROM own.right_letter
    WHERE is_paired
    GROUP BY ALL
)
SELECT * EXCLUDE (matches),
       CASE
           WHEN min(start + length) OVER later <= start + length THEN 3
           WHEN matches > 1 THEN 2
           WHEN max(start + length) OVER earlier > start OR min(start) OVER later < start + length THEN 1
           ELSE 0
       END AS rank
FROM used
WINDOW earlier AS (PARTITION BY sequence_id ORDER BY start, length DESC
                   ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING),
       later AS (PARTITION BY sequence_id ORDER BY start, length DESC
                 ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING)
QUALIFY readings > 0;
