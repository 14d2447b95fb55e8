-- Takes nem_interval. Gives the nems and their bases in each class, and then in any overlap.
-- A nem has the higher rank of its two intervals, so pairs are counted by multiplying.
WITH side AS (
    SELECT maxmer_id, length, genome, rank, sum(readings) AS readings FROM nem_interval GROUP BY ALL
), paired AS (
    SELECT greatest(one.rank, two.rank) AS rank, sum(one.readings * two.readings) AS matches,
           sum(one.readings * two.readings * one.length) AS bases
    FROM side AS one JOIN side AS two USING (maxmer_id)
    WHERE one.genome = 1 AND two.genome = 2
    GROUP BY ALL
), listed AS (
    SELECT rank, overlap, matches, bases FROM overlap_class LEFT JOIN paired USING (rank)
    UNION ALL
    SELECT 4, 'any', sum(matches), sum(bases) FROM paired WHERE rank > 0
)
SELECT 'nem' AS kind, overlap, coalesce(matches, 0)::BIGINT AS matches, coalesce(bases, 0)::BIGINT AS bases,
       coalesce(bases, 0) / (SELECT sum(bases) FROM paired) AS share
FROM listed
ORDER BY rank;
