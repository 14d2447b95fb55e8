-- Gives the proteins of one genome, each under its gene's key.
SELECT gene_key, letters FROM protein JOIN gene USING (gene_key) WHERE genome = $genome AND letters <> '' ORDER BY gene_key;
