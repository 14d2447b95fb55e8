-- Gives the protein nems of the genes from $first to $last of genome 1.
SELECT one.gene_key AS gene_key1, two.gene_key AS gene_key2, one.start AS start1, two.start AS start2
FROM protein_occurrence AS one JOIN protein_occurrence AS two USING (maxmer_id)
WHERE one.genome = 1 AND two.genome = 2 AND one.gene_key BETWEEN $first AND $last;
