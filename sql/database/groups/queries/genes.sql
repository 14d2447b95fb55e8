-- Gives the genes of $genome, or of all genomes if it is NULL, in order of position.
SELECT genome, gene_id, name, chrom, start, "end", strand, description, protein_id, orthogroup, lineal_group, status, cause
FROM gene WHERE genome = coalesce($genome, genome)
ORDER BY genome, chrom, start, gene_id, gene_key;
