-- The pairs of `verdict` on which calls and reference differ. Beside a call stand the partners that the
-- reference gives its genes instead, and beside a missed pair the partners that were called.
WITH alternative AS (
    SELECT gene1, gene2, true AS is_called FROM verdict WHERE type IS NOT NULL
    UNION ALL
    SELECT gene1, gene2, false FROM verdict WHERE is_called
), partners_of_gene2 AS (
    SELECT gene2, is_called, string_agg(gene1, ', ' ORDER BY gene1) AS instead1 FROM alternative GROUP BY ALL
), partners_of_gene1 AS (
    SELECT gene1, is_called, string_agg(gene2, ', ' ORDER BY gene2) AS instead2 FROM alternative GROUP BY ALL
)
SELECT kind, gene1, gene2, type, coalesce(score, 0) AS score, instead1, instead2,
       name1, name2, description1, description2
FROM verdict
LEFT JOIN partners_of_gene2 USING (gene2, is_called)
LEFT JOIN partners_of_gene1 USING (gene1, is_called)
WHERE kind <> 'found'
ORDER BY kind, gene1, gene2;
