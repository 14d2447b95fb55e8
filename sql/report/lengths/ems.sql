-- With --keep all: gives the number of ems of each length from $min_length on.
-- Occurrences with one context pair alike, so pairs are multiplied out and never listed.
WITH context AS (
    SELECT maxmer_id, genome, length, left_letter, right_letter,
           class = 'nested local'::occurrence_class AS is_nested, count(*) AS occurrences
    FROM occurrence
    WHERE is_paired AND length >= $min_length AND class >= 'non-nested local'::occurrence_class
    GROUP BY ALL
)
SELECT one.length, sum(one.occurrences * two.occurrences)::BIGINT AS matches
FROM context AS one JOIN context AS two USING (maxmer_id)
WHERE one.genome = 1 AND two.genome = 2 AND (one.is_nested OR two.is_nested)
  AND coalesce(one.left_letter <> two.left_letter, true)
  AND coalesce(one.right_letter <> two.right_letter, true)
GROUP BY one.length
ORDER BY one.length;
