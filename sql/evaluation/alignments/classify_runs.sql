-- Gives the distinct exact runs of $alignment_id from $min_length up. A run is an em when either of its
-- intervals lies properly inside an interval of another run, on whichever strand; otherwise it is a nem.
WITH run AS (
    SELECT DISTINCT * FROM exact_run WHERE alignment_id = $alignment_id AND length >= $min_length
),
site AS (
    SELECT sequence_id1 AS sequence_id, start1 AS start, length FROM run
    UNION SELECT sequence_id2, start2, length FROM run
),
-- The sites are distinct, so one that comes earlier in this order and ends no sooner contains it properly.
labelled AS (
    SELECT *, coalesce(max(start + length) OVER earlier >= start + length, false) AS is_embedded
    FROM site
    WINDOW earlier AS (PARTITION BY sequence_id ORDER BY start, length DESC
                       ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)
)
SELECT sequence1.name AS chrom1, start1, start1 + run.length AS end1,
       sequence2.name AS chrom2, start2, start2 + run.length AS end2, strand, run.length,
       if(site1.is_embedded OR site2.is_embedded, 'em', 'nem') AS class
FROM run
JOIN labelled AS site1
    ON site1.sequence_id = sequence_id1 AND site1.start = start1 AND site1.length = run.length
JOIN labelled AS site2
    ON site2.sequence_id = sequence_id2 AND site2.start = start2 AND site2.length = run.length
JOIN sequence AS sequence1 ON sequence1.sequence_id = sequence_id1
JOIN sequence AS sequence2 ON sequence2.sequence_id = sequence_id2
ORDER BY sequence_id1, start1, sequence_id2, start2, run.length, strand;
