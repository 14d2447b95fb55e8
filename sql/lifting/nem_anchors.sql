-- Takes unit. Gives the nems within $flank bases of each unit as anchors, cut to that window. Places count along the
-- unit's strand, and along the strand of genome 2 that matches it.
WITH span AS (
    -- A unit across an origin is seen a second time, from the start of its sequence.
    SELECT unit, sequence_id, is_reverse, start - shift AS start, "end" - shift AS "end"
    FROM (SELECT unit.*, unnest(if("end" > length, [0, length], [0])) AS shift FROM unit JOIN sequence USING (sequence_id))
), window_bin AS (
    SELECT *, unnest(generate_series(greatest(start - $flank, 0) >> 12, ("end" + $flank) >> 12)) AS bin FROM span
), telling AS MATERIALIZED (
    SELECT maxmer_id, genome, sequence_id, start, length, strand
    FROM occurrence SEMI JOIN (FROM maxmer WHERE non_nested1 * non_nested2 <= $most) AS few USING (maxmer_id)
    WHERE is_paired AND class <> 'nested local'::occurrence_class
), binned AS (
    SELECT *, start >> 12 AS bin FROM telling WHERE genome = 1
    UNION ALL
    SELECT *, unnest(generate_series((start >> 12) + 1, (start + length - 1) >> 12)) FROM telling
    WHERE genome = 1 AND start >> 12 < (start + length - 1) >> 12
), cut AS MATERIALIZED (
    SELECT unit, maxmer_id, is_reverse <> (strand = '-'::strand) AS is_flipped,
           greatest(one.start, own.start - $flank) AS low, least(one.start + length, own."end" + $flank) AS high,
           if(is_reverse, own."end" - high, low - own.start) AS x,
           if(is_reverse, one.start + length - high, low - one.start) AS skipped
    FROM binned AS one JOIN window_bin AS own USING (sequence_id, bin)
    WHERE low < high AND low >> 12 = bin
)
SELECT unit, 2 * (sequence_id - $first_id) + (is_flipped <> (strand = '-'::strand))::INTEGER AS track, x,
       skipped + if(track % 2 = 1, sequence.length - two.start - two.length, two.start) AS y,
       high - low AS length, ($points * (high - low))::BIGINT AS score, 1 AS is_nem
FROM cut JOIN telling AS two USING (maxmer_id) JOIN sequence USING (sequence_id)
WHERE two.genome = 2;
