-- :calls The distinct pairs of ids in `called`.
SELECT DISTINCT gene1, gene2 FROM called ORDER BY gene1, gene2;
-- :census The pairs of the reference $name by type, and how many of them have both genes in the annotations.
SELECT reference, type, count(*) AS pairs,
       count(*) FILTER (gene1 IN (SELECT gene_id FROM gene WHERE genome = 1)
                    AND gene2 IN (SELECT gene_id FROM gene WHERE genome = 2)) AS annotated
FROM reference_pair
WHERE reference = $name
GROUP BY reference, type
ORDER BY type DESC;
-- :change_counts The number of pairs in `change` with each fate.
SELECT call, reference, count(*) AS pairs FROM change GROUP BY ALL ORDER BY call, reference;
-- :changed_pairs The rows of `change`, in order.
SELECT * FROM change ORDER BY call, reference, gene1, gene2;
-- :gene_ids The gene ids of $genome, by position.
SELECT gene_id FROM gene WHERE genome = $genome ORDER BY gene_key;
-- :names The names of the stored references.
SELECT name FROM reference ORDER BY name;
-- :pairs The pairs of the reference $name.
SELECT gene1, gene2, type FROM reference_pair WHERE reference = $name ORDER BY gene1, gene2;
-- :stage_calls Shows the view $view (ortholog, ortholog_pair or rbh) to the measuring steps, as `called`.
CREATE OR REPLACE TEMPORARY TABLE called AS SELECT gene1, gene2 FROM query_table($view);
-- :transcript_ids Each transcript, coding sequence and protein of $genome, with the id of its gene.
SELECT DISTINCT alias, gene_id FROM gene_alias JOIN gene USING (gene_key) WHERE genome = $genome;
