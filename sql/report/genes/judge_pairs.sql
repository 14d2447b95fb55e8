-- Takes candidate and class_hit. Gives judged_pair for orthology/why/explain, as orthology/why/take_best does, but
-- without listing every hit, which grows with the square of a set of identical genes. A hit that is no candidate
-- counts only as the first partner of a gene, so the first gene of a set stands for it on the partner's side.
CREATE OR REPLACE TEMP TABLE judged_pair AS
WITH first_hit AS (
    SELECT coalesce(gene_key, gene_key1) AS gene_key1, min(gene_key2) AS gene_key2
    FROM (SELECT gene_key1, min(gene_key2) AS gene_key2 FROM class_hit GROUP BY ALL)
    LEFT JOIN identical_gene ON first_key = gene_key1
    GROUP BY ALL
    UNION
    SELECT min(gene_key1), coalesce(gene_key, gene_key2)
    FROM (SELECT min(gene_key1) AS gene_key1, gene_key2 FROM class_hit GROUP BY ALL)
    LEFT JOIN identical_gene ON first_key = gene_key2
    GROUP BY ALL
)
SELECT gene_key1, gene_key2, candidate.score, is_eligible, is_called, score = greatest(rival1, rival2) AS is_tied,
       paralog_chance NOT NULL AS is_withheld
FROM candidate LEFT JOIN withheld_pair USING (gene_key1, gene_key2)
UNION ALL
SELECT gene_key1, gene_key2, 0, false, false, false, false FROM first_hit ANTI JOIN candidate USING (gene_key1, gene_key2);
