-- Takes locus_anchor, locus, and chained: the anchors in chains, each with its chain_id. Gives the temporary table
-- block_anchor: the anchors of the blocks. A block is known by its chain_id and its piece of that chain.
CREATE OR REPLACE TEMP TABLE block_anchor AS
WITH spaced AS (
    SELECT *, least(greatest(locus1 - lag(locus1) OVER along, abs(locus2 - lag(locus2) OVER along)),
                    greatest(lead(locus1) OVER along - locus1, abs(lead(locus2) OVER along - locus2))) AS nearest
    FROM chained
    WINDOW along AS (PARTITION BY chain_id ORDER BY locus1)
), settled AS (
    -- A chain that steps over an inversion can pick up one of its anchors. That stays with its nearer neighbour.
    FROM spaced
    QUALIFY row_number() OVER (PARTITION BY locus1, locus2 ORDER BY nearest, is_flipped, is_reverse) = 1
), stepped AS (
    SELECT *, greatest(locus1 - lag(locus1) OVER along, abs(locus2 - lag(locus2) OVER along)) AS step
    FROM settled
    WINDOW along AS (PARTITION BY chain_id ORDER BY locus1)
), cut AS MATERIALIZED (
    -- Without that anchor, the gap may be too long.
    SELECT * EXCLUDE (step), if(step - 1 <= $max_skipped, step, NULL) AS step_within,
           count_if(step_within IS NULL) OVER (PARTITION BY chain_id ORDER BY locus1 ROWS UNBOUNDED PRECEDING) AS piece
    FROM stepped JOIN locus_anchor USING (locus1, locus2)
), sequence_size AS MATERIALIZED (
    SELECT genome_pair, side, sequence, count(*) AS loci FROM locus GROUP BY ALL
), genome_size AS (
    SELECT genome_pair, sum(loci) FILTER (side = 1) * sum(loci) FILTER (side = 2) AS area FROM sequence_size GROUP BY ALL
), counted AS (
    SELECT genome_pair, sequence1, sequence2, count(*) AS anchors,
           sum(count(*)) OVER (PARTITION BY genome_pair) AS all_anchors
    FROM locus_anchor
    GROUP BY genome_pair, sequence1, sequence2
), background AS (
    -- Genes stay on their chromosome longer than they stay in order, so two sequences may be denser than the genomes.
    SELECT counted.*, greatest(all_anchors / area,
               anchors / (greatest(one.loci, $min_sequence_loci) * greatest(two.loci, $min_sequence_loci))) AS density
    FROM counted
    JOIN genome_size USING (genome_pair)
    JOIN sequence_size AS one ON one.sequence = sequence1
    JOIN sequence_size AS two ON two.sequence = sequence2
), link AS (
    -- How much likelier each link is by chance than by descent. By chance, each of the 2s - 1 cells at step s holds an
    -- anchor with the density, and half of those are flipped. By descent, one link in s(s + 1) has the step s.
    SELECT chain_id, piece, all_anchors,
           density * (2 * step_within - 1) * step_within * (step_within + 1) AS odds_of_step,
           CASE WHEN is_opposite IS NULL THEN 1 WHEN is_flipped THEN 0.5 / $flipped_share
                ELSE 0.5 / (1 - $flipped_share) END AS odds_of_strands
    FROM cut JOIN background USING (sequence1, sequence2)
), significant AS (
    -- A chain may start at any anchor.
    SELECT chain_id, piece
    FROM link
    GROUP BY chain_id, piece, all_anchors
    HAVING count(*) >= $min_anchors AND ln(all_anchors) + sum(ln(odds_of_step * odds_of_strands)) <= ln($max_evalue)
)
SELECT chain_id, piece, is_reverse, locus1, locus2 FROM cut SEMI JOIN significant USING (chain_id, piece);
