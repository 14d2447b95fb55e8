-- Takes chosen_group and gene. Gives exported_gene: the sound genes of each group, under its id.
CREATE OR REPLACE TEMP TABLE exported_gene AS
SELECT coalesce(orthogroup, label) AS unit, gene_key FROM gene LEFT JOIN unassigned_gene USING (gene_key)
WHERE status = 'sound' AND unit IN (SELECT orthogroup FROM chosen_group);
