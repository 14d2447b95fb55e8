-- Takes exported_member; gives each family's genes, each after its genome's place from 0, the top score of
-- its calls, and its relation.
SELECT list((genome - 1, gene_id) ORDER BY genome, gene_key), max(score),
       if(max(copies) FILTER (genome = 1) = 1, 'one', 'many') || if(max(copies) FILTER (genome = 2) = 1, '-to-one', '-to-many')
FROM exported_member LEFT JOIN (SELECT gene_key1 AS gene_key, score FROM candidate WHERE is_called) AS call USING (gene_key)
GROUP BY family
ORDER BY min(gene_key) FILTER (genome = 1);
