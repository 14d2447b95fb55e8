-- The pairs of `verdict` on which calls and reference differ. Beside a call stand the partners that the
-- reference gives its genes instead, and beside a missed pair the partners that were called. A missed pair has a match
-- if it shares a nem, or, unless the calls rest $on_nems_alone, if it is a candidate or lies within a family.
WITH alternative AS (
    SELECT gene1, gene2, true AS is_called FROM verdict WHERE type IS NOT NULL
    UNION ALL
    SELECT gene1, gene2, false FROM verdict WHERE is_called
), partners_of_gene2 AS (
    SELECT gene2, is_called, string_agg(gene1, ', ' ORDER BY gene1) AS instead1 FROM alternative GROUP BY ALL
), partners_of_gene1 AS (
    SELECT gene1, is_called, string_agg(gene2, ', ' ORDER BY gene2) AS instead2 FROM alternative GROUP BY ALL
), scored AS (
    SELECT one.gene_id AS gene1, two.gene_id AS gene2, max(hit.score) AS score, max(candidate.score) AS candidate_score
    FROM hit FULL JOIN candidate USING (gene_key1, gene_key2)
    JOIN gene AS one ON one.gene_key = gene_key1 JOIN gene AS two ON two.gene_key = gene_key2
    GROUP BY ALL
), families AS (
    SELECT genome, gene_id, list(family) AS families FROM co_ortholog JOIN gene USING (gene_key) GROUP BY ALL
)
SELECT CASE WHEN verdict.kind <> 'missed' THEN verdict.kind
            WHEN score NOT NULL THEN 'missed_with_match'
            WHEN NOT $on_nems_alone AND (candidate_score NOT NULL OR list_has_any(one.families, two.families))
                THEN 'missed_with_match'
            ELSE 'missed_no_match' END AS kind,
       gene1, gene2, type, coalesce(score, 0) AS score, instead1, instead2,
       name1, name2, description1, description2, coalesce(candidate_score, 0) AS candidate_score
FROM verdict
LEFT JOIN scored USING (gene1, gene2)
LEFT JOIN (FROM families WHERE genome = 1) AS one ON one.gene_id = gene1
LEFT JOIN (FROM families WHERE genome = 2) AS two ON two.gene_id = gene2
LEFT JOIN partners_of_gene2 USING (gene2, is_called)
LEFT JOIN partners_of_gene1 USING (gene1, is_called)
WHERE verdict.kind <> 'found'
ORDER BY 1, gene1, gene2;
