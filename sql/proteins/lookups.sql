-- :list Gives the proteins that have any residues, genome 1 first.
SELECT gene_key, genome, letters FROM protein JOIN gene USING (gene_key) WHERE letters <> '' ORDER BY genome, gene_key;
