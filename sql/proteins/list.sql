-- Gives the proteins that have any letters, genome 1 first.
SELECT gene_key, letters FROM protein WHERE letters <> '' ORDER BY gene_key % 2, gene_key;
