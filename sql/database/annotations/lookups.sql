-- :genome_path The file that $genome was read from, to name it in messages.
SELECT path FROM genome WHERE genome = $genome;
-- :list_genes The genes of $genome, or of both genomes if it is NULL, in order of position.
SELECT gene.genome, gene_id, gene.name, biotype, sequence.name AS chrom, start, "end",
       strand::VARCHAR AS strand, gene.description
FROM gene JOIN sequence USING (sequence_id)
WHERE gene.genome = coalesce($genome, gene.genome)
ORDER BY gene.genome, gene_key;
-- :sequence_descriptions The name and description of each sequence of $genome.
SELECT name, description FROM sequence WHERE genome = $genome;
-- :sequence_ids The name and id of each sequence of $genome.
SELECT name, sequence_id FROM sequence WHERE genome = $genome;
-- :sequence_lengths The name and length of each sequence of $genome, in input order.
SELECT name, length FROM sequence WHERE genome = $genome ORDER BY sequence_id;
