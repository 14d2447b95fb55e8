-- :list Gives the proteins that have any residues, genome 1 first.
SELECT gene_key, genome, letters FROM protein JOIN gene USING (gene_key) WHERE letters <> '' ORDER BY genome, gene_key;
-- :longest_exceptions Gives the codons of each gene's longest CDS that are translated by exception.
SELECT gene_key, bases_before, amino_acid FROM coding_exception SEMI JOIN longest_cds USING (gene_key, transcript);
-- :longest_ids Gives the id of each gene's protein.
SELECT gene_key, protein_id FROM longest_cds;
