-- Takes given_protein, the protein of each gene of $genome. Adds them to protein.
INSERT INTO protein BY NAME
SELECT DISTINCT ON (gene_key)
       gene_key, letters, protein_id, 1 AS genetic_code, contains(letters, '*') AS has_inner_stop,
       false AS has_partial_codon, false AS has_unknown_code
FROM gene
JOIN given_protein USING (gene_id, start, "end")
JOIN sequence ON sequence.sequence_id = gene.sequence_id AND sequence.name = given_protein.sequence
WHERE gene.genome = $genome
ORDER BY gene_key, length(letters) DESC, protein_id;
