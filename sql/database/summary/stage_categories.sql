-- Gives the temporary table category_count: the matches and bases of each category, from $min_length on.
-- Pairs are multiplied out and never listed. Categories 5 and 6 appear only with --keep all.
CREATE OR REPLACE TEMP TABLE category_count AS
WITH listed AS (
    -- Occurrences with one context pair alike. Only maxmers with a nested occurrence have ems.
    SELECT maxmer_id, genome, length, left_letter, right_letter,
           class = 'nested local'::occurrence_class AS is_nested, count(*) AS occurrences
    FROM occurrence
    WHERE is_paired AND length >= $min_length AND class >= 'non-nested local'::occurrence_class
      AND (SELECT keep = 'all' FROM comparison)
    GROUP BY ALL
), paired AS (
    -- Every occurrence of a super maxmer is non-nested. A palindrome's site counts twice, so is never unique.
    SELECT CASE WHEN is_super THEN 3 - (non_nested1 = 1 AND NOT is_palindrome)::INTEGER - (non_nested2 = 1)::INTEGER
                ELSE 4 END AS category,
           non_nested1 * non_nested2 AS matches, length
    FROM maxmer
    WHERE length >= $min_length
    UNION ALL
    SELECT 4 + one.is_nested::INTEGER + two.is_nested::INTEGER, one.occurrences * two.occurrences, one.length
    FROM listed AS one JOIN listed AS two USING (maxmer_id)
    WHERE one.genome = 1 AND two.genome = 2 AND (one.is_nested OR two.is_nested)
      AND coalesce(one.left_letter <> two.left_letter, true)
      AND coalesce(one.right_letter <> two.right_letter, true)
)
SELECT category, sum(matches) AS matches, sum(matches::HUGEINT * length) AS bases, max(length) AS longest
FROM paired
WHERE matches > 0
GROUP BY category;
