-- Takes member. Gives member_flanks: the bases of nems that join the $flank bases beside the ortholog to those on
-- the same side of the member, on the side that has fewer. Only the parent keeps both of its flanks.
CREATE OR REPLACE TEMP TABLE member_flanks AS
WITH copy AS MATERIALIZED (
    FROM member QUALIFY count(*) OVER (PARTITION BY ortholog_key) > 1
), flank AS (
    SELECT gene_key, sequence_id, is_after, if(is_after, "end", start - $flank) AS low, low + $flank AS high
    FROM gene, (VALUES (false), (true)) AS sides(is_after)
    WHERE gene_key IN (SELECT gene_key FROM copy UNION SELECT ortholog_key FROM copy)
), flank_bin AS (
    SELECT *, unnest(generate_series(greatest(low, 0) // $flank, high // $flank)) AS bin FROM flank
), occurrence_bin AS (
    SELECT *, unnest(generate_series(start // $flank, (start + length - 1) // $flank)) AS bin
    FROM occurrence
    WHERE is_paired AND class <> 'nested local'::occurrence_class
), piece AS (
    -- In the maxmer's own coordinates and direction, which make the two strands alike.
    SELECT DISTINCT gene_key, maxmer_id, is_after, is_after <> (strand = '-'::strand) AS is_ahead,
           greatest(0, if(strand = '-'::strand, start + length - flank_bin.high, flank_bin.low - start)) AS low,
           least(length, if(strand = '-'::strand, start + length - flank_bin.low, flank_bin.high - start)) AS high
    FROM occurrence_bin JOIN flank_bin USING (sequence_id, bin)
), shared AS (
    SELECT ortholog_key, copy.gene_key, one.is_after,
           greatest(least(one.high, two.high) - greatest(one.low, two.low), 0) AS bases
    FROM copy
    JOIN piece AS one ON one.gene_key = ortholog_key
    JOIN piece AS two ON two.gene_key = copy.gene_key AND two.maxmer_id = one.maxmer_id AND two.is_ahead = one.is_ahead
)
SELECT ortholog_key, gene_key,
       least(sum(if(is_after, bases, 0)), sum(if(is_after, 0, bases)), $flank)::BIGINT AS flank_bases
FROM shared
GROUP BY ALL;
