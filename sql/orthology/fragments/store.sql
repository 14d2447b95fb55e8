-- Takes fragment, and fills broken_model.
DELETE FROM broken_model;
INSERT INTO broken_model
SELECT gene_key, 'split', min(ortholog_key) FROM fragment GROUP BY ALL
UNION ALL
SELECT ortholog_key, 'fused', arg_min(gene_key, (NOT is_longest, gene_key))
FROM fragment
WHERE ortholog_key NOT IN (SELECT gene_key FROM fragment)
GROUP BY ALL
ORDER BY ALL;
