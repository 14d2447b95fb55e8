-- Takes the masks of the genomes and of $alignment_id. Gives `unmasked`: the intervals between, ranked, with
-- the unmasked bases before each. Every sequence has one that starts at 0, be it empty.
CREATE OR REPLACE TEMP TABLE unmasked AS
WITH mask AS (
    SELECT sequence_id, start, "end" FROM masked
    UNION ALL SELECT sequence_id, start, "end" FROM alignment_mask WHERE alignment_id = $alignment_id
    UNION ALL SELECT sequence_id, length, length FROM sequence
),
before_mask AS (
    SELECT sequence_id, start AS mask_start,
           max("end") OVER (PARTITION BY sequence_id ORDER BY start, "end"
                            ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS previous_end
    FROM mask
),
between_masks AS (
    SELECT sequence_id, coalesce(previous_end, 0) AS start, mask_start AS "end"
    FROM before_mask
    WHERE previous_end IS NULL OR previous_end < mask_start
)
SELECT *, row_number() OVER so_far AS rank,
       (sum("end" - start) OVER so_far)::BIGINT - ("end" - start) AS bases_before
FROM between_masks
WINDOW so_far AS (PARTITION BY sequence_id ORDER BY start ROWS UNBOUNDED PRECEDING);
