-- Takes the comparison of two simulated genomes, with nem_interval and block_nem, and the staged table
-- lineal: the intervals that neither lineage overwrote. Gives match_set: the bases of each kind of match,
-- and how many of them are lineal orthologs, counted site by site.
CREATE OR REPLACE TEMP TABLE lineal_total AS
SELECT start, "end", sum("end" - start) OVER (ORDER BY start)::BIGINT AS up_to_end
FROM (SELECT start, "end" FROM lineal UNION ALL SELECT -1, -1);

CREATE OR REPLACE TEMP TABLE simulated_match AS
SELECT start1, start2 = start1 AS is_in_place, nem.length, true AS is_nem, category = 1 AS is_mum,
       block_id IS NOT NULL AS is_chained, one.rank + two.rank > 0 AS is_overlapping
FROM nem
LEFT JOIN block_nem USING (start1, start2)
JOIN (FROM nem_interval WHERE genome = 1) AS one ON one.start = start1
JOIN (FROM nem_interval WHERE genome = 2) AS two ON two.start = start2
UNION ALL
SELECT start1, start2 = start1, length, false, false, false, false FROM em;

CREATE OR REPLACE TEMP TABLE match_set AS
WITH counted AS (
    -- The lineal sites before a match's end, less those before its start.
    SELECT is_nem, is_mum, is_chained, is_overlapping, length,
           (at_end.up_to_end - greatest(at_end."end" - end1, 0))
               - (at_start.up_to_end - greatest(at_start."end" - start1, 0)) AS lo
    FROM (SELECT *, start1 + length AS end1 FROM simulated_match WHERE is_in_place)
    ASOF JOIN lineal_total AS at_start ON start1 >= at_start.start
    ASOF JOIN lineal_total AS at_end ON end1 >= at_end.start
    UNION ALL
    SELECT is_nem, is_mum, is_chained, is_overlapping, length, 0 FROM simulated_match WHERE NOT is_in_place
)
SELECT is_nem, is_mum, is_chained, is_overlapping, count(*) AS matches, sum(length) AS bases, sum(lo) AS lo,
       sum(length - lo) AS cop
FROM counted
GROUP BY ALL;
