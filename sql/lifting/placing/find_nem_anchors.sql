-- Takes source_gene, target_sequence and occurrence. Gives nem_anchor: the nems within $flank bases of each gene, cut to that window.
-- Positions count along the gene's strand, and along the strand of genome 2 that matches it. A bin is 4,096 bases.
CREATE OR REPLACE TEMP TABLE nem_anchor AS
WITH gene_span AS (
    -- A gene across an origin is seen a second time, from the start of its sequence.
    SELECT gene, sequence_id, is_reverse, start - shift AS start, "end" - shift AS "end"
    FROM (SELECT source_gene.*, unnest(if("end" > length, [0, length], [0])) AS shift
          FROM source_gene JOIN sequence USING (sequence_id))
), window_bin AS (
    SELECT *, unnest(generate_series(greatest(start - $flank, 0) >> 12, ("end" + $flank) >> 12)) AS bin FROM gene_span
), rare_occurrence AS MATERIALIZED (
    SELECT maxmer_id, genome, sequence_id, start, length, strand
    FROM occurrence SEMI JOIN (FROM maxmer WHERE non_nested1 * non_nested2 <= $max_nems) AS rare USING (maxmer_id)
    WHERE is_paired AND class <> 'nested local'::occurrence_class
), occurrence_bin AS (
    -- Few occurrences reach a second bin, and only those pay for a series.
    SELECT *, start >> 12 AS bin FROM rare_occurrence WHERE genome = 1
    UNION ALL
    SELECT *, unnest(generate_series((start >> 12) + 1, (start + length - 1) >> 12)) FROM rare_occurrence
    WHERE genome = 1 AND start >> 12 < (start + length - 1) >> 12
), clipped AS MATERIALIZED (
    SELECT gene, maxmer_id, is_reverse <> (strand = '-'::strand) AS is_flipped,
           greatest(one.start, span.start - $flank) AS clip_start,
           least(one.start + length, span."end" + $flank) AS clip_end,
           if(is_reverse, span."end" - clip_end, clip_start - span.start) AS gene_start,
           if(is_reverse, one.start + length - clip_end, clip_start - one.start) AS skipped_bases
    FROM occurrence_bin AS one JOIN window_bin AS span USING (sequence_id, bin)
    WHERE clip_start < clip_end AND clip_start >> 12 = bin
), paired AS (
    SELECT gene, sequence, gene_start, clip_end - clip_start AS clip_length,
           is_flipped <> (strand = '-'::strand) AS is_on_reverse,
           skipped_bases + if(is_on_reverse, target_sequence.length - two.start - two.length, two.start) AS target_start
    FROM clipped JOIN rare_occurrence AS two USING (maxmer_id) JOIN target_sequence USING (sequence_id)
    WHERE two.genome = 2
)
SELECT gene, 2 * sequence + is_on_reverse::INTEGER AS strand_id, gene_start, target_start,
       clip_length AS length, ($match_score * clip_length)::BIGINT AS score, 1 AS is_nem
FROM paired;
