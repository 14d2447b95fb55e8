-- Takes fragment. In called_pair, moves a call from a shorter fragment of a split gene to its longest, if that is free.
-- Gives the number of calls moved.
WITH moved AS (
    SELECT own.gene_key AS shorter, ortholog_key, min(other.gene_key) AS longest
    FROM fragment AS own JOIN fragment AS other USING (ortholog_key)
    WHERE NOT own.is_longest AND other.is_longest
      AND other.gene_key NOT IN (SELECT gene_key FROM called_gene)
      AND ortholog_key NOT IN (SELECT gene_key FROM fragment)
    GROUP BY ALL
)
UPDATE called_pair
SET gene_key1 = in_genome1(longest, ortholog_key), gene_key2 = in_genome2(longest, ortholog_key)
FROM moved
WHERE gene_key1 = in_genome1(shorter, ortholog_key) AND gene_key2 = in_genome2(shorter, ortholog_key);
