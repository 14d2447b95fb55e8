-- Takes gene_row. Gives a row for each family with copies, and for each fused gene model with its pieces, in the
-- order of genome 1. A gene is its row; the lineal copy comes first.
WITH piece AS (
    FROM broken_model WHERE model = 'split'
), member AS (
    SELECT gene_key, family, NULL AS fused_key, role = 'lineal' AS is_lineal
    FROM co_ortholog WHERE family IN (SELECT family FROM co_ortholog WHERE copies > 1)
    UNION SELECT gene_key, NULL, other_key, false FROM piece
    UNION SELECT other_key, NULL, other_key, false FROM piece
)
SELECT if(family IS NULL, 'split model', if(count_if(genome = 1) = 1, 'one', 'many')
                                         || if(count_if(genome = 2) = 1, '-to-one', '-to-many')) AS relation,
       list("row" ORDER BY NOT is_lineal, "row") FILTER (genome = 1) AS genes1,
       list("row" ORDER BY NOT is_lineal, "row") FILTER (genome = 2) AS genes2
FROM member JOIN gene_row USING (gene_key)
GROUP BY family, fused_key
ORDER BY min("row") FILTER (genome = 1), family, fused_key;
