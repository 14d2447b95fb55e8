-- Takes open_locus and locus_conflict. Adds to placed_locus, and deletes from open_locus what that rules out.
-- One round of the choice: a locus is taken if it is the best open one of its slot, and no open rival is better.
INSERT INTO placed_locus
WITH best AS (
    SELECT slot, arg_max(locus, (score, -locus)) AS locus, arg_max(neighbours, (score, -locus)) AS neighbours
    FROM open_locus GROUP BY slot
), beaten AS (
    SELECT own.locus
    FROM open_locus AS own JOIN locus_conflict USING (locus) JOIN open_locus AS other ON other.locus = rival
    WHERE other.score > own.score OR (other.score = own.score AND other.locus < own.locus)
)
SELECT slot, locus, neighbours FROM best ANTI JOIN beaten USING (locus);

DELETE FROM open_locus
WHERE slot IN (SELECT slot FROM placed_locus)
   OR locus IN (SELECT rival FROM locus_conflict SEMI JOIN placed_locus USING (locus));
