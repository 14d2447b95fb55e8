-- Takes locus, strong_locus, syntenic_locus, locus_conflict and placed_locus. Gives closer_locus: each free locus of a
-- placed gene that is more alike than the placed one, and has at least as many neighbours.
CREATE OR REPLACE TEMP TABLE closer_locus AS
SELECT other.gene, other.locus, placed.locus AS placed, other.score, syntenic_locus.neighbours
FROM placed_locus JOIN locus AS placed USING (locus)
JOIN locus AS other ON other.gene = placed.gene
JOIN syntenic_locus ON syntenic_locus.locus = other.locus
WHERE other.locus IN (FROM strong_locus)
  AND other.identity >= placed.identity + $closer_identity
  AND other.coverage < placed.coverage
  AND syntenic_locus.neighbours >= placed_locus.neighbours
  AND other.locus NOT IN (SELECT rival FROM locus_conflict SEMI JOIN placed_locus USING (locus));
