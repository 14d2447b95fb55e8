-- One round of the choice, best first. A locus is taken if it is the best open one of its slot, and no open locus in
-- conflict with it is better. What it rules out is closed. Gives the number still open.
INSERT INTO placed
WITH beaten AS (
    SELECT own.locus FROM open_locus AS own JOIN conflict USING (locus) JOIN open_locus AS rival ON rival.locus = other
    WHERE rival.score > own.score OR (rival.score = own.score AND rival.locus < own.locus)
)
SELECT slot, locus, neighbours
FROM (SELECT slot, arg_max(locus, (score, -locus)) AS locus, arg_max(neighbours, (score, -locus)) AS neighbours
      FROM open_locus GROUP BY slot) AS best
ANTI JOIN beaten USING (locus);

DELETE FROM open_locus
WHERE slot IN (SELECT slot FROM placed) OR locus IN (SELECT other FROM conflict SEMI JOIN placed USING (locus));

SELECT count(*) FROM open_locus;
