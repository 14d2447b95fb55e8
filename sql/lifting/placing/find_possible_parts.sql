-- Takes locus, placed_locus and locus_conflict. Gives possible_part: the loci near the end of a sequence that are not
-- placed, and that no placed one rules out.
CREATE OR REPLACE TEMP TABLE possible_part AS
SELECT locus, score FROM locus ANTI JOIN placed_locus USING (locus)
WHERE is_near_end AND significance >= $part_significance
  AND locus NOT IN (SELECT rival FROM locus_conflict SEMI JOIN placed_locus USING (locus));
