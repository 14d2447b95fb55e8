-- Takes closer_locus, of which $remnants are what is left of their genes. Moves each gene in placed_locus to its best
-- one, unless another gene claims the same DNA.
UPDATE placed_locus SET locus = remnant.locus, neighbours = remnant.neighbours
FROM (
    SELECT gene, locus, neighbours FROM closer_locus
    WHERE list_contains($remnants, locus)
    QUALIFY row_number() OVER (PARTITION BY gene ORDER BY score DESC, locus) = 1
) AS remnant
WHERE slot = remnant.gene AND remnant.locus NOT IN (
    SELECT locus_conflict.locus FROM locus_conflict JOIN closer_locus AS other ON other.locus = rival
    WHERE other.gene <> remnant.gene AND list_contains($remnants, rival)
);
