-- Gives a row for each family with copies, and for each fused gene model with its pieces, in the order of genome 1.
-- A gene is its id, its name and its role; the lineal copy comes first.
WITH piece AS (
    FROM broken_model WHERE model = 'split'
), member AS (
    SELECT gene_key, family, NULL AS fused_key, if(copies > 1, role, NULL) AS role
    FROM co_ortholog WHERE family IN (SELECT family FROM co_ortholog WHERE copies > 1)
    UNION SELECT gene_key, NULL, other_key, 'split' FROM piece
    UNION SELECT other_key, NULL, other_key, 'fused' FROM piece
), described AS (
    SELECT *, [gene_id, nullif(name, gene_id), role] AS shown, (role IS DISTINCT FROM 'lineal', gene_key) AS place
    FROM member JOIN gene USING (gene_key)
)
SELECT if(family IS NULL, 'split model', if(count_if(genome = 1) = 1, 'one', 'many')
                                         || if(count_if(genome = 2) = 1, '-to-one', '-to-many')) AS relation,
       list(shown ORDER BY place) FILTER (genome = 1) AS genes1, list(shown ORDER BY place) FILTER (genome = 2) AS genes2
FROM described
GROUP BY family, fused_key
ORDER BY min(gene_key) FILTER (genome = 1), family, fused_key;
