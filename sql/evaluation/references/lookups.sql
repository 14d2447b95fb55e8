-- :calls The distinct pairs of ids in `called`.
SELECT DISTINCT gene1, gene2 FROM called ORDER BY gene1, gene2;
-- :changed_pairs The rows of `change`, in order.
SELECT * FROM change ORDER BY call, reference, gene1, gene2;
-- :gene_ids The gene ids of $genome, by position.
SELECT gene_id FROM gene WHERE genome = $genome ORDER BY gene_key;
-- :names The names of the stored references.
SELECT name FROM reference ORDER BY name;
-- :pairs The pairs of the reference $name.
SELECT gene1, gene2, type FROM reference_pair WHERE reference = $name ORDER BY gene1, gene2;
-- :transcript_ids Each transcript, coding sequence and protein of $genome, with the id of its gene.
SELECT DISTINCT alias, gene_id FROM gene_alias JOIN gene USING (gene_key) WHERE genome = $genome;
