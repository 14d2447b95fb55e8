-- The gene ids of $genome, by position.
SELECT gene_id FROM gene WHERE genome = $genome ORDER BY gene_key;
