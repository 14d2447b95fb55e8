-- Gives the pairs of the reference $name by type, and how many of them have both genes in the annotations.
SELECT reference, type, count(*) AS pairs,
       count(*) FILTER (gene1 IN (SELECT gene_id FROM gene WHERE genome = 1)
                    AND gene2 IN (SELECT gene_id FROM gene WHERE genome = 2)) AS annotated
FROM reference_pair
WHERE reference = $name
GROUP BY reference, type
ORDER BY type DESC;
