-- Takes matched_region and best_pair. Adds to covered one part in $parts of the pairs, counting each base once.
-- Each pair gets an interval of one number line. With the starts and the ends sorted apart, the n-th end
-- adds what lies beyond both the n-th start and the end before it. That is far quicker than a running maximum.
INSERT INTO covered
WITH line AS (
    SELECT max(length) + 1 AS stride FROM sequence
), on_line AS MATERIALIZED (
    SELECT number * (FROM line) + start AS low, length
    FROM matched_region JOIN best_pair USING (gene_key, other_key)
    WHERE matched_region.gene_key % $parts = $part
), swept AS (
    SELECT low // (FROM line) AS number, high - greatest(low, lag(high) OVER ()) AS added
    FROM (SELECT low FROM on_line ORDER BY low) POSITIONAL JOIN (SELECT low + length AS high FROM on_line ORDER BY high)
)
SELECT gene_key, other_key, bases
FROM (SELECT number, sum(added) AS bases FROM swept GROUP BY number) JOIN best_pair USING (number);
