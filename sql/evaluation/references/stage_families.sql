-- Takes listed_pair. Gives `called`: the view ortholog_pair, but of a family of over $most pairs only those that are listed.
-- Gives how many of the others contradict the list, and how many are novel.
CREATE OR REPLACE TEMPORARY TABLE family_id AS
SELECT *, count_if(genome = 1) OVER own * count_if(genome = 2) OVER own > $most AS is_large
FROM (SELECT DISTINCT family, genome, gene_id FROM co_ortholog JOIN gene USING (gene_key))
WINDOW own AS (PARTITION BY family);

CREATE OR REPLACE TEMPORARY TABLE called AS
WITH side1 AS (SELECT family, gene_id AS gene1, is_large FROM family_id WHERE genome = 1),
     side2 AS (SELECT family, gene_id AS gene2, is_large FROM family_id WHERE genome = 2)
SELECT gene1, gene2, false AS is_large FROM (FROM side1 WHERE NOT is_large) JOIN side2 USING (family)
UNION ALL
SELECT DISTINCT gene1, gene2, true
FROM (SELECT gene1, gene2, (SELECT list(family) FROM side1 WHERE is_large AND side1.gene1 = listed_pair.gene1) AS families1,
             (SELECT list(family) FROM side2 WHERE is_large AND side2.gene2 = listed_pair.gene2) AS families2
      FROM listed_pair)
WHERE list_has_any(families1, families2);

WITH large AS (
    SELECT count_if(genome = 1) * count_if(genome = 2) AS pairs,
           count_if(genome = 1 AND gene_id NOT IN (SELECT gene1 FROM listed_pair))
               * count_if(genome = 2 AND gene_id NOT IN (SELECT gene2 FROM listed_pair)) AS novel
    FROM family_id WHERE is_large GROUP BY family
)
SELECT coalesce(sum(pairs - novel), 0) - (SELECT count(*) FROM called WHERE is_large), coalesce(sum(novel), 0) FROM large;
