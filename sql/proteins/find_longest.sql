-- Takes coding_piece, and the temporary table stated_protein_id that replace_genes fills.
-- Gives longest_cds: the CDS that stands for each gene, as `Gene.longest_cds` chooses it, and the id of its protein.
-- A protein whose annotation gives it no id, or was stored by an earlier command, goes by its transcript.
CREATE TEMPORARY TABLE IF NOT EXISTS stated_protein_id (gene_key INTEGER, genome INTEGER, protein_id VARCHAR);

CREATE OR REPLACE TEMPORARY TABLE longest_cds AS
SELECT gene_key, transcript, coalesce(protein_id, transcript) AS protein_id
FROM (
    SELECT gene_key, transcript
    FROM coding_piece
    GROUP BY gene_key, transcript
    QUALIFY row_number() OVER (PARTITION BY gene_key ORDER BY sum("end" - start) DESC, transcript) = 1
)
LEFT JOIN stated_protein_id USING (gene_key);
