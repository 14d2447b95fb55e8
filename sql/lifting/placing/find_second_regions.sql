-- Takes source_gene, locus and alternative_locus. Gives regional_locus: those loci, each with whether it has any
-- neighbour, and whether it is in a repeated run: in order with loci of its gene's neighbours, which have several too.
-- A neighbour counts by any of its loci, so a haplotype that no gene has taken has neighbours too.
CREATE OR REPLACE TEMP TABLE regional_locus AS
WITH known AS MATERIALIZED (
    SELECT source_gene.*, locus, sequence, locus.start AS locus_start, locus."end" AS locus_end,
           (locus.start + locus."end") // 2 AS middle, score, cost, disruptions,
           count(*) OVER (PARTITION BY gene) > 1 AS is_repeated
    FROM alternative_locus JOIN locus USING (locus) JOIN source_gene USING (gene)
), wanted AS (
    SELECT locus, sequence, locus_start, locus_end, middle, start, "end", step, gene_order + step AS gene_order
    FROM known, generate_series(-$allele_flank_genes, $allele_flank_genes) AS steps(step)
    WHERE step <> 0
), near AS (
    -- A tandem paralog that aligns to the same DNA is no neighbour.
    SELECT wanted.locus, step, is_repeated,
           arg_min(other.middle - wanted.middle, (abs(other.middle - wanted.middle), other.locus)) AS shift
    FROM wanted JOIN known AS other USING (gene_order, sequence)
    WHERE abs(other.middle - wanted.middle)
          <= $neighbour_growth * (greatest(wanted."end", other."end") - least(wanted.start, other.start)) + $neighbour_reach
      AND (other.locus_end <= wanted.locus_start OR wanted.locus_end <= other.locus_start)
    GROUP BY ALL
), counted AS (
    -- Collinear neighbours keep their sides, all in one orientation.
    SELECT locus, count_if(is_repeated) AS repeated,
           greatest(count_if(is_repeated AND step * shift > 0), count_if(is_repeated AND step * shift < 0)) AS collinear
    FROM near GROUP BY locus
)
SELECT known.*, counted.locus NOT NULL AS has_neighbour,
       coalesce(collinear >= greatest($enough_neighbours, $collinear_fraction * repeated), false) AS is_in_repeated_run
FROM known LEFT JOIN counted USING (locus);
