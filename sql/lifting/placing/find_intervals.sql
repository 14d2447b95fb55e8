-- Takes source_gene, locus and placed_locus. Gives expected_interval: the tightest interval of genome 2, on its forward
-- strand, between two syntenic genes around a gene; the strand on which that should lie; and the lesser identity of the two.
-- For the search, every gene without neighbours gets one. With $is_for_verdict, only those that are not placed do, and
-- the interval takes in a flanking gene that overlaps them.
CREATE OR REPLACE TEMP TABLE expected_interval AS
WITH ranked_gene AS MATERIALIZED (
    -- The rank counts the syntenic genes up to here.
    SELECT source_gene.*, sequence, locus.start AS locus_start, locus."end" AS locus_end, identity, neighbours,
           locus.locus NOT NULL AS is_placed, count_if(neighbours > 0) OVER (ORDER BY gene_order) AS rank
    FROM source_gene LEFT JOIN placed_locus ON slot = gene LEFT JOIN locus USING (locus)
), wanted AS (
    SELECT gene, gene_order, is_reverse, start, "end", step, coalesce(rank, 0) + if(step < 0, step + 1, step) AS rank
    FROM ranked_gene, generate_series(-$neighbours_per_side, $neighbours_per_side) AS steps(step)
    WHERE step <> 0 AND (NOT is_placed OR (neighbours = 0 AND NOT $is_for_verdict))
), flank AS MATERIALIZED (
    SELECT wanted.gene, wanted.is_reverse, step, sequence, locus_start, locus_end, identity, other.start, other."end",
           $is_for_verdict AND other.start < wanted."end" AND wanted.start < other."end" AS is_taken_in
    FROM wanted JOIN (FROM ranked_gene WHERE neighbours > 0) AS other USING (rank)
    WHERE abs(other.gene_order - wanted.gene_order) <= $max_neighbour_distance
), flanked AS (
    SELECT gene, sequence, before.step AS step_before, after.step - before.step AS steps,
           before.is_reverse <> (before.locus_start > after.locus_start) AS is_on_reverse,
           least(before.identity, after.identity) AS flank_identity,
           least(before.locus_end, after.locus_end) AS inner_start,
           greatest(before.locus_start, after.locus_start) AS inner_end,
           least(inner_start,
                 if(before.is_taken_in, before.locus_start, NULL),
                 if(after.is_taken_in, after.locus_start, NULL)) AS interval_start,
           greatest(inner_start, inner_end,
                    if(before.is_taken_in, before.locus_end, NULL),
                    if(after.is_taken_in, after.locus_end, NULL)) AS interval_end
    FROM flank AS before JOIN flank AS after USING (gene, sequence)
    WHERE before.step < 0 AND after.step > 0
      AND inner_end - inner_start <= $interval_growth * greatest(after.start - before."end", 0) + $interval_reach
)
SELECT gene, 2 * sequence + is_on_reverse::INTEGER AS strand_id, interval_start AS start, interval_end AS "end", flank_identity
FROM flanked
QUALIFY row_number() OVER (
    PARTITION BY gene ORDER BY steps, interval_end - interval_start, interval_start, sequence, step_before
) = 1;
