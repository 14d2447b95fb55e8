-- Takes clear_locus and placed. A unit that has no place yet takes its best clear locus, if no other unit's is better there.
-- This only gives the first neighbours to count.
INSERT INTO placed
WITH best AS MATERIALIZED (
    SELECT unit, arg_max(locus, (weight, -locus)) AS locus, max(weight) AS weight
    FROM locus SEMI JOIN clear_locus USING (locus) ANTI JOIN placed ON slot = unit
    GROUP BY unit
), beaten AS (
    SELECT own.locus FROM best AS own JOIN conflict USING (locus) JOIN best AS rival ON rival.locus = other
    WHERE (rival.weight, -rival.locus) > (own.weight, -own.locus)
    UNION ALL SELECT other FROM placed JOIN conflict USING (locus)
)
SELECT unit, locus, 0 FROM best ANTI JOIN beaten USING (locus);
