-- Takes orthogroup, gene and protein.
-- Gives the proteins of the single-copy orthogroups.
SELECT orthogroup, genome, gene_id, letters
FROM orthogroup JOIN gene USING (orthogroup) JOIN protein USING (gene_key)
WHERE is_single_copy ORDER BY orthogroup, genome;
