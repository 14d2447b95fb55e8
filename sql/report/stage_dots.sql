-- Takes the window from $x to $x2 on the axis of genome 1 and from $y to $y2 on that of genome 2.
-- Gives its nems in two parts: listed_nem, and crowded_occurrence for the maxmers with over $few nems,
-- whose pairs may be quadratic in number. Then gives the number of nems in each part.
CREATE OR REPLACE TEMP TABLE seen_occurrence AS
SELECT maxmer_id, genome, start, length, strand, maxmer_nems > $few AS is_crowded
FROM placed_occurrence
WHERE start < if(genome = 1, $x2, $y2) AND start + length > if(genome = 1, $x, $y);

CREATE OR REPLACE TEMP TABLE crowded_occurrence AS FROM seen_occurrence WHERE is_crowded;

CREATE OR REPLACE TEMP TABLE listed_nem AS
SELECT one.start AS x, two.start AS y, one.length, one.strand <> two.strand AS is_reverse
FROM seen_occurrence AS one JOIN seen_occurrence AS two USING (maxmer_id)
WHERE one.genome = 1 AND two.genome = 2 AND NOT one.is_crowded AND NOT two.is_crowded;

DROP TABLE seen_occurrence;

SELECT (SELECT count(*) FROM listed_nem), coalesce(sum(nems), 0)
FROM (SELECT count_if(genome = 1) * count_if(genome = 2) AS nems FROM crowded_occurrence GROUP BY maxmer_id);
