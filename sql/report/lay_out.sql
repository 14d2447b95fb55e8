-- Takes drawn_block. Gives `layout`: each genome's sequences end to end on one axis, each from its `origin`.
-- They keep the order of their file, except that the contigs of a draft follow the other genome.
-- Each of the $tracks longest sequences is a track of its own; the rest share the last, numbered -1.
CREATE OR REPLACE TEMP TABLE layout AS
WITH draft AS (
    SELECT genome FROM sequence GROUP BY genome HAVING count(*) > $draft_sequences
    ORDER BY count(*) DESC, genome DESC LIMIT 1
), anchor AS (
    SELECT if(genome = 1, sequence_id1, sequence_id2) AS sequence_id,
           arg_max(if(genome = 1, [sequence_id2, start2], [sequence_id1, start1]), (bases, -block_id)) AS place
    FROM drawn_block, draft
    GROUP BY ALL
), ranked AS (
    SELECT *, if(row_number() OVER (PARTITION BY genome ORDER BY length DESC, sequence_id) <= $tracks,
                 sequence_id, -1) AS track
    FROM sequence LEFT JOIN anchor USING (sequence_id)
)
SELECT genome, sequence_id, name, length, track,
       (sum(length) OVER (PARTITION BY genome ORDER BY track = -1, place NULLS LAST, sequence_id) - length)::BIGINT
           AS origin
FROM ranked;

-- The occurrences that are part of a nem, on their genome's axis.
CREATE OR REPLACE TEMP VIEW placed_occurrence AS
SELECT maxmer_id, occurrence.genome, sequence_id, origin + start AS start, occurrence.length, strand,
       non_nested1 * non_nested2 AS maxmer_nems
FROM occurrence JOIN layout USING (sequence_id) JOIN maxmer USING (maxmer_id)
WHERE is_paired AND class <> 'nested local'::occurrence_class AND non_nested1 > 0 AND non_nested2 > 0;
