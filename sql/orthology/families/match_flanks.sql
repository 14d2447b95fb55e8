-- Takes family_member. Gives member_flanks: the bases of nems that join a flank of the ortholog to the same flank of the
-- member, on the side that has fewer. Only the parent copy keeps both of its flanks.
CREATE OR REPLACE TEMP TABLE member_flanks AS
WITH copy AS MATERIALIZED (
    FROM family_member QUALIFY count(*) OVER (PARTITION BY ortholog_key) > 1
), flank AS (
    SELECT gene_key, sequence_id, is_after, if(is_after, "end", start - $flank_length) AS low, low + $flank_length AS high
    FROM gene, (VALUES (false), (true)) AS sides(is_after)
    WHERE gene_key IN (SELECT gene_key FROM copy UNION SELECT ortholog_key FROM copy)
), flank_bin AS (
    -- A flank is filed under every bin in which a slice of its own length can start and reach it.
    SELECT * EXCLUDE (sequence_id),
           (sequence_id::BIGINT << 32) + unnest(generate_series(greatest(low - $flank_length, 0) // $flank_length,
                                                                high // $flank_length)) AS bin
    FROM flank
), listed AS NOT MATERIALIZED (
    SELECT maxmer_id, sequence_id, start, length, strand = '-'::strand AS is_reverse
    FROM occurrence
    WHERE is_paired AND class <> 'nested local'::occurrence_class
), sliced AS (
    SELECT *, start AS slice_start FROM listed
    UNION ALL
    SELECT *, unnest(range(start + $flank_length, start + length, $flank_length)) FROM listed WHERE length > $flank_length
), in_flank AS (
    -- In the maxmer's own coordinates and direction, which make the two strands alike.
    SELECT DISTINCT gene_key, maxmer_id, is_after, is_after <> is_reverse AS is_ahead,
           greatest(0, if(is_reverse, start + length - flank_bin.high, flank_bin.low - start)) AS low,
           least(length, if(is_reverse, start + length - flank_bin.low, flank_bin.high - start)) AS high
    FROM sliced JOIN flank_bin ON bin = (sequence_id::BIGINT << 32) + slice_start // $flank_length
), shared AS (
    SELECT ortholog_key, copy.gene_key, one.is_after,
           greatest(least(one.high, two.high) - greatest(one.low, two.low), 0) AS bases
    FROM copy
    JOIN in_flank AS one ON one.gene_key = ortholog_key
    JOIN in_flank AS two ON two.gene_key = copy.gene_key AND two.maxmer_id = one.maxmer_id AND two.is_ahead = one.is_ahead
)
SELECT ortholog_key, gene_key,
       least(sum(if(is_after, bases, 0)), sum(if(is_after, 0, bases)), $flank_length)::BIGINT AS flank_bases
FROM shared
GROUP BY ALL;
