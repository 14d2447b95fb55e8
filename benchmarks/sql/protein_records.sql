-- Gives the proteins of one genome, each under its gene's key.
SELECT gene_key, letters FROM protein WHERE gene_key % 2 = $genome - 1 AND letters <> '' ORDER BY gene_key;
