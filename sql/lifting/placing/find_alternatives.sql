-- Takes locus, placed_locus and locus_conflict. Gives alternative_locus: the loci that are taken, and
-- those free ones that are about as good as their gene's, no more broken, and in another region, such as a haplotype.
CREATE OR REPLACE TEMP TABLE alternative_locus AS
WITH main AS (
    SELECT locus.* FROM placed_locus JOIN locus USING (locus) WHERE slot >= 0
), free AS (
    FROM locus ANTI JOIN placed_locus USING (locus)
    WHERE locus NOT IN (SELECT rival FROM locus_conflict SEMI JOIN placed_locus USING (locus))
)
SELECT locus, 0::DOUBLE AS cost FROM placed_locus
UNION ALL
SELECT free.locus, $move_cost + greatest(0, 1 - free.alignment_score / main.alignment_score)
FROM free JOIN main USING (gene)
WHERE free.alignment_score >= $allele_score_ratio * main.alignment_score
  AND free.coverage >= main.coverage - $allele_coverage_drop
  AND free.identity >= main.identity - $allele_identity_drop
  AND free.disruptions <= main.disruptions
  AND (free.sequence <> main.sequence OR greatest(free.start - main."end", main.start - free."end") > $neighbour_reach);
