-- Gives each gene's orthogroup and lineal group, numbered from the largest, or -1 if it is alone; and whether it is fused.
WITH orthogroup AS (
    SELECT cluster, row_number() OVER (ORDER BY count(*) DESC, cluster) - 1 AS orthogroup FROM tip GROUP BY cluster HAVING count(*) > 1
), lineal_group AS (
    SELECT lineal, row_number() OVER (ORDER BY count(*) DESC, lineal) - 1 AS lineal_group FROM tip GROUP BY lineal HAVING count(*) > 1
)
SELECT coalesce(orthogroup, -1) AS orthogroup, coalesce(lineal_group, -1) AS lineal_group, gene IN (FROM fused) AS is_fused
FROM tip LEFT JOIN orthogroup USING (cluster) LEFT JOIN lineal_group USING (lineal)
ORDER BY gene;
