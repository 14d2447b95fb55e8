-- Takes locus. Gives strong_locus: those that need no neighbours, being no chance hit and more than a shared domain.
CREATE OR REPLACE TEMP TABLE strong_locus AS
SELECT locus FROM locus
WHERE significance >= $strong_significance AND (coverage >= $min_coverage OR is_near_end);
