-- Takes exported_gene, protein and coding_sequence.
-- Gives the genes of the groups from $first to $last, with their coding DNA if $with_dna and they have any.
WITH member AS MATERIALIZED (
    SELECT unit, gene_key, genome, gene_id, if($with_dna, allele, NULL) AS allele
    FROM exported_gene JOIN gene USING (gene_key) LEFT JOIN gene_allele USING (gene_key) WHERE unit BETWEEN $first AND $last
)
SELECT unit, genome, gene_id, letters, bases
FROM member JOIN protein USING (gene_key)
LEFT JOIN (FROM allele WHERE $with_dna AND allele IN (SELECT allele FROM member)) USING (allele)
ORDER BY unit, genome, gene_id, gene_key;
