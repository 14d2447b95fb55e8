-- Takes source_gene, locus and placed_locus. Gives syntenic_locus: each locus that has neighbours, with their number.
-- They are those of the placed genes on either side of its gene that lie about as near to it in genome 2.
CREATE OR REPLACE TEMP TABLE syntenic_locus AS
WITH ranked_locus AS MATERIALIZED (
    -- A rank counts the placed genes up to here.
    SELECT locus.locus, gene, sequence, (start + "end") // 2 AS middle, slot NOT NULL AS is_placed,
           count(slot) OVER (ORDER BY sequence, start + "end", locus.locus) AS target_rank
    FROM locus LEFT JOIN placed_locus USING (locus)
), ranked_gene AS MATERIALIZED (
    SELECT source_gene.*, sequence, middle, target_rank, count(target_rank) OVER (ORDER BY gene_order) AS source_rank
    FROM source_gene LEFT JOIN (FROM ranked_locus WHERE is_placed) USING (gene)
), wanted AS (
    -- A gene that is not placed has the rank of the placed one before it, which is thus its first step back.
    SELECT gene, gene_order, start, source_rank + if(step < 0 AND target_rank IS NULL, step + 1, step) AS source_rank
    FROM ranked_gene, generate_series(-$neighbours_per_side, $neighbours_per_side) AS steps(step)
    WHERE step <> 0
), near AS MATERIALIZED (
    SELECT wanted.gene, sequence, middle, target_rank,
           abs(other.start - wanted.start) + other."end" - other.start AS source_distance
    FROM wanted JOIN (FROM ranked_gene WHERE target_rank NOT NULL) AS other USING (source_rank)
    WHERE abs(other.gene_order - wanted.gene_order) <= $max_neighbour_distance
)
SELECT locus, count(*) AS neighbours
FROM ranked_locus JOIN near USING (gene, sequence)
WHERE abs(ranked_locus.target_rank - near.target_rank) <= $max_rank_distance
  AND abs(ranked_locus.middle - near.middle) <= $neighbour_growth * source_distance + $neighbour_reach
GROUP BY locus;
