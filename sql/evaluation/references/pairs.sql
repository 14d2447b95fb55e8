-- The pairs of the reference $name.
SELECT gene1, gene2, type FROM reference_pair WHERE reference = $name ORDER BY gene1, gene2;
