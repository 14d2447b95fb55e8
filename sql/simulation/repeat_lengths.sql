-- Takes the comparison of one genome's halves. Gives their maximal matches in doubling ranges of length.
WITH found AS (
    SELECT min_length << floor(log2(length // min_length))::BIGINT AS shortest
    FROM (SELECT length FROM nem UNION ALL SELECT length FROM em), comparison
)
SELECT shortest, 2 * shortest - 1 AS longest, count(*) AS repeats FROM found GROUP BY shortest ORDER BY shortest;
