-- Takes gene_row and layout; gives every gene, with its position and its family. The page's genomes are 0 and 1.
-- A length packs smaller than an end.
SELECT gene.genome - 1 AS genome, gene.gene_id AS id, nullif(gene.name, gene.gene_id) AS name,
       nullif(biotype, 'protein_coding') AS biotype, layout.name AS chrom, origin, start, "end" - start AS length,
       CASE strand WHEN '+' THEN 1 WHEN '-' THEN -1 ELSE 0 END AS strand,
       family, if(copies > 1, role, NULL) AS role, model, spanned."row" AS model_partner, description
FROM gene
JOIN gene_row USING (gene_key)
LEFT JOIN layout USING (sequence_id)
LEFT JOIN co_ortholog USING (gene_key)
LEFT JOIN broken_model USING (gene_key)
LEFT JOIN gene_row AS spanned ON spanned.gene_key = other_key
ORDER BY gene_row."row";
