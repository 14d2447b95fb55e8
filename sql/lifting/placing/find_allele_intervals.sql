-- Takes source_gene, locus, placed_locus and alternative_locus. Gives expected_interval, as find_intervals does: for a
-- placed gene, each interval between the loci of genes on both its sides, in a region where it has no such locus itself.
-- The nems do not show an allele whose matches are all nested in those of the other.
CREATE OR REPLACE TEMP TABLE expected_interval AS
WITH known AS MATERIALIZED (
    SELECT source_gene.*, locus.locus, sequence, locus.start AS locus_start, locus."end" AS locus_end, identity, score
    FROM alternative_locus JOIN locus USING (locus) JOIN source_gene USING (gene)
), wanted AS (
    SELECT gene, start, "end", step, gene_order + step AS gene_order
    FROM source_gene SEMI JOIN placed_locus ON slot = gene,
         generate_series(-$allele_flank_genes, $allele_flank_genes) AS steps(step)
), flank AS MATERIALIZED (
    -- The nearest on each side, on each sequence.
    SELECT wanted.gene, step, other.sequence, other.locus_start, other.locus_end, other.identity, other.start, other."end"
    FROM wanted JOIN known AS other USING (gene_order)
    ANTI JOIN known AS own
        ON own.gene = wanted.gene AND own.sequence = other.sequence
        AND abs(own.locus_start - other.locus_start)
            <= $neighbour_growth * (greatest(wanted."end", other."end") - least(wanted.start, other.start)) + $neighbour_reach
    WHERE other."end" <= wanted.start OR wanted."end" <= other.start
    QUALIFY row_number() OVER (PARTITION BY wanted.gene, sign(step), other.sequence ORDER BY abs(step), other.score DESC, other.locus) = 1
), flanked AS (
    SELECT gene, sequence, source_gene.is_reverse <> (before.locus_start > after.locus_start) AS is_on_reverse,
           least(before.locus_end, after.locus_end) AS inner_start,
           greatest(before.locus_start, after.locus_start) AS inner_end,
           least(before.identity, after.identity) AS flank_identity
    FROM flank AS before JOIN flank AS after USING (gene, sequence) JOIN source_gene USING (gene)
    WHERE before.step < 0 AND after.step > 0
      AND inner_end - inner_start BETWEEN 1 AND $interval_growth * (after.start - before."end") + $interval_reach
)
SELECT gene, 2 * sequence + is_on_reverse::INTEGER AS strand_id, inner_start AS start, inner_end AS "end", flank_identity
FROM flanked;
