-- Gives wanted_coverage: the RBHs and the other called pairs, with the first genes of their classes; best_pair: those
-- first genes, seen from both sides, each with the interval that holds all its spans.
CREATE OR REPLACE TEMP TABLE wanted_coverage AS
WITH best AS (
    SELECT gene_key1 AS first1, gene_key2 AS first2 FROM class_hit WHERE score >= greatest(rival1, rival2)
), called AS (
    SELECT gene_key1, gene_key2, coalesce(one.first_key, gene_key1) AS first1, coalesce(two.first_key, gene_key2) AS first2
    FROM candidate
    LEFT JOIN identical_gene AS one ON one.gene_key = gene_key1
    LEFT JOIN identical_gene AS two ON two.gene_key = gene_key2
    WHERE is_called
)
SELECT first1 AS gene_key1, first2 AS gene_key2, first1, first2, true AS is_for_classes FROM best
UNION ALL
SELECT *, false FROM called ANTI JOIN best USING (first1, first2);

CREATE OR REPLACE TEMP TABLE best_pair AS
SELECT gene_key, other_key, min(start) AS start, max("end") AS "end"
FROM (SELECT unnest([first1, first2]) AS gene_key, unnest([first2, first1]) AS other_key
      FROM wanted_coverage SEMI JOIN class_hit ON class_hit.gene_key1 = first1 AND class_hit.gene_key2 = first2)
JOIN gene_span USING (gene_key)
GROUP BY ALL;
