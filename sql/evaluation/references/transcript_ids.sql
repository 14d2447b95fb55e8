-- Each transcript of $genome, with the id of its gene.
SELECT DISTINCT transcript, gene_id FROM coding_piece JOIN gene USING (gene_key) WHERE genome = $genome;
