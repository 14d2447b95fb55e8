-- Takes the nems and the exact runs of $alignment_id, from $min_length up. Gives `piece`: stretches of
-- diagonals, flagged with the sets whose bases they count for; and `weight`: those bases in whole genomes.

-- Two matches share base pairs only on one diagonal: where the difference of the two positions is the same,
-- or on the reverse strand their sum.
CREATE OR REPLACE TEMP TABLE piece AS
WITH listed AS (
    SELECT sequence_id1, sequence_id2, strand,
           if(strand = '+', start2 - start1, start1 + start2 + length) AS diagonal,
           start1, start1 + length AS end1, bool_or(from_nem) AS is_nem, bool_or(NOT from_nem) AS is_run
    FROM (SELECT sequence_id1, sequence_id2, strand, start1, start2, length, true AS from_nem FROM nem
          UNION ALL
          SELECT sequence_id1, sequence_id2, strand, start1, start2, length, false FROM exact_run
          WHERE alignment_id = $alignment_id)
    WHERE length >= $min_length
    GROUP BY ALL
),
-- A run, being exact, lies wholly inside a nem or shares nothing with it. Nems on one diagonal never overlap,
-- but the runs of two records may: a run's first new base pair is where the runs before it stop.
swept AS (
    SELECT *, greatest(start1, max(if(is_run, end1, 0)) OVER earlier) AS first_new,
           is_nem OR coalesce(max(if(is_nem, end1, 0)) OVER earlier, 0) >= end1 AS is_in_nem
    FROM listed
    WINDOW earlier AS (PARTITION BY sequence_id1, sequence_id2, strand, diagonal ORDER BY start1, end1 DESC
                       ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)
)
-- Each match is cut in two at that point, and an empty part is dropped.
SELECT sequence_id1, sequence_id2, strand, diagonal, is_nem, is_run, is_in_nem,
       is_run AND past_first_new AS is_new,
       if(past_first_new, first_new, swept.start1) AS start1,
       if(past_first_new, swept.end1, least(first_new, swept.end1)) AS end1
FROM swept CROSS JOIN (VALUES (false), (true)) AS part (past_first_new)
WHERE if(past_first_new, first_new < swept.end1, swept.start1 < first_new);

CREATE OR REPLACE TEMP TABLE weight AS
SELECT 'whole' AS region, strand, is_nem, is_run, is_in_nem, is_new, sum(end1 - start1) AS bases
FROM piece
GROUP BY ALL;
