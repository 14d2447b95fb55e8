-- Takes drawn_sequence, drawn_block and drawn_pair. Gives `layout`: each genome's sequences end to end on one
-- axis, each from its `origin`. They keep their usual order, except that the contigs of a draft follow the other
-- genome: by their orthologs, or else by their blocks of nems.
-- Each of the $tracks longest sequences is a track of its own; the rest share the last, numbered -1.
CREATE OR REPLACE TEMP TABLE layout AS
WITH draft AS (
    SELECT genome FROM drawn_sequence GROUP BY genome HAVING count(*) > $draft_sequences
    ORDER BY count(*) DESC, genome DESC LIMIT 1
), link AS (
    SELECT sequence_id1, start1, sequence_id2, start2, [0, bases, -block_id] AS strength FROM drawn_block
    UNION ALL
    SELECT sequence_id1, start1, sequence_id2, start2, [1, coalesce(block_genes, 0), -gene_key1, -gene_key2] FROM drawn_pair
), anchor AS (
    SELECT if(draft.genome = 1, sequence_id1, sequence_id2) AS sequence_id,
           arg_max([other.usual_rank, if(draft.genome = 1, start2, start1)], strength) AS place
    FROM link CROSS JOIN draft
    JOIN drawn_sequence AS other ON other.sequence_id = if(draft.genome = 1, sequence_id2, sequence_id1)
    GROUP BY ALL
), ranked AS (
    SELECT *, if(row_number() OVER (PARTITION BY genome ORDER BY length DESC, sequence_id) <= $tracks,
                 sequence_id, -1) AS track
    FROM drawn_sequence LEFT JOIN anchor USING (sequence_id)
)
SELECT genome, sequence_id, name, length, track, place IS NOT NULL AS is_reordered,
       (sum(length) OVER (PARTITION BY genome ORDER BY track = -1, place NULLS LAST, usual_rank) - length)::BIGINT
           AS origin
FROM ranked;

-- The occurrences that are part of a nem, on their genome's axis.
CREATE OR REPLACE TEMP VIEW placed_occurrence AS
SELECT maxmer_id, occurrence.genome, sequence_id, origin + start AS start, occurrence.length, strand,
       non_nested1 * non_nested2 AS maxmer_nems
FROM occurrence JOIN layout USING (sequence_id) JOIN maxmer USING (maxmer_id)
WHERE is_paired AND class <> 'nested local'::occurrence_class AND non_nested1 > 0 AND non_nested2 > 0;
