-- Takes `piece` and `unmasked`. Adds to `weight` the base pairs that are unmasked in both genomes.
-- Each end of a piece is looked up in the sorted intervals, so no interval is compared with all the others.
INSERT INTO weight
WITH ranked AS (
    SELECT piece.*, unnest(range(at_start.rank, at_end.rank + 1)) AS rank
    FROM piece
    ASOF JOIN unmasked AS at_start ON at_start.sequence_id = sequence_id1 AND start1 >= at_start.start
    ASOF JOIN unmasked AS at_end ON at_end.sequence_id = sequence_id1 AND end1 > at_end.start
),
clipped_in_genome1 AS (
    SELECT ranked.*, greatest(start1, unmasked.start) AS low, least(end1, unmasked."end") AS high
    FROM ranked JOIN unmasked ON unmasked.sequence_id = sequence_id1 AND unmasked.rank = ranked.rank
    WHERE low < high
),
seen_in_genome2 AS (
    SELECT strand, is_nem, is_run, is_in_nem, is_new, sequence_id2,
           if(strand = '+', diagonal + low, diagonal - high) AS start2, start2 + high - low AS end2
    FROM clipped_in_genome1
)
SELECT 'unmasked', strand, is_nem, is_run, is_in_nem, is_new,
       sum((at_end.bases_before + least(end2, at_end."end") - at_end.start)
           - (at_start.bases_before + least(start2, at_start."end") - at_start.start))
FROM seen_in_genome2
ASOF JOIN unmasked AS at_start ON at_start.sequence_id = sequence_id2 AND start2 >= at_start.start
ASOF JOIN unmasked AS at_end ON at_end.sequence_id = sequence_id2 AND end2 >= at_end.start
GROUP BY ALL;
