-- :members Gives each gene with its groups and the column of its genome, in the order of the tables.
SELECT orthogroup, lineal_group, dense_rank() OVER (ORDER BY genome) - 1, gene_id FROM gene ORDER BY genome, gene_id, gene_key;
-- :single_copy Gives the proteins of the single-copy orthogroups.
SELECT orthogroup, genome, gene_id, letters
FROM orthogroup JOIN gene USING (orthogroup) JOIN protein USING (gene_key)
WHERE is_single_copy ORDER BY orthogroup, genome;
-- :protein_ids Gives each gene after the column of its genome, and its protein's id.
SELECT dense_rank() OVER (ORDER BY genome) - 1, gene_id, protein_id FROM gene ORDER BY genome, gene_id, gene_key;
