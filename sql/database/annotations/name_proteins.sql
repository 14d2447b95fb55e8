-- Takes protein, and the temporary table stated_protein_id that replace_genes fills. Sets protein.protein_id.
-- A protein whose annotation gives it no id, or was stored by an earlier command, goes by its transcript.
CREATE TEMPORARY TABLE IF NOT EXISTS stated_protein_id (gene_key INTEGER, genome INTEGER, protein_id VARCHAR);

UPDATE protein SET protein_id = coalesce(stated_protein_id.protein_id, transcript)
FROM (
    SELECT gene_key, transcript
    FROM coding_piece
    GROUP BY gene_key, transcript
    QUALIFY row_number() OVER (PARTITION BY gene_key ORDER BY sum("end" - start) DESC, transcript) = 1
) AS longest
LEFT JOIN stated_protein_id USING (gene_key)
WHERE longest.gene_key = protein.gene_key;

DROP TABLE stated_protein_id;
