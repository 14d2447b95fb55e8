-- Gives the orthologs between $genome and each of $others. Unless $with_copies, only those that are lineal or one-to-one.
SELECT genome1, gene1, genome2, gene2, relation, is_lineal, name1, name2, orthogroup
FROM ortholog_pair
WHERE genome1 = $genome AND list_contains($others::VARCHAR[], genome2)
  AND ($with_copies OR is_lineal OR relation = 'one-to-one')
ORDER BY genome2, gene_key1, gene_key2;
