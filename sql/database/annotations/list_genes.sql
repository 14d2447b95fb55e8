-- The genes of $genome, or of both genomes if it is NULL, in order of position.
SELECT gene.genome, gene_id, gene.name, biotype, sequence.name AS chrom, start, "end",
       strand::VARCHAR AS strand, gene.description
FROM gene JOIN sequence USING (sequence_id)
WHERE gene.genome = coalesce($genome, gene.genome)
ORDER BY gene.genome, gene_key;
