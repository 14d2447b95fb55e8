-- Takes whole_gene: the genes that only seem fused, since a mutation has split their relatives. Changes gene.
UPDATE gene SET is_fused = false FROM whole_gene WHERE whole_gene.gene_key = gene.gene_key;
