-- Takes strong_locus, placed_locus, locus_conflict, and the loci $parts, which count as placed.
-- Adds to open_locus the free loci that are nearly as good as their gene's, each in a slot of its own.
INSERT INTO open_locus
WITH taken AS (
    SELECT locus FROM placed_locus UNION ALL SELECT unnest($parts::BIGINT[])
), ruled_out AS (
    SELECT locus FROM taken UNION ALL SELECT rival FROM locus_conflict SEMI JOIN taken USING (locus)
)
SELECT -1 - own.locus AS slot, own.locus, own.score, 0 AS neighbours
FROM locus AS own SEMI JOIN strong_locus USING (locus)
JOIN placed_locus ON slot = own.gene
JOIN locus AS main ON main.locus = placed_locus.locus
WHERE own.coverage >= $copy_coverage AND own.significance >= $copy_score_ratio * main.significance
  AND own.locus NOT IN (FROM ruled_out);
