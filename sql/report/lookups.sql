-- :find_sequence Takes layout; gives the origin and the length of the sequence $name of genome $genome, if there is one.
SELECT origin, length FROM layout WHERE genome = $genome AND name = $name;
-- :is_reordered Takes layout; gives whether the sequences of genome $genome were ordered along the other genome.
SELECT coalesce(bool_or(is_reordered), false) FROM layout WHERE genome = $genome;
-- :take_blocks Takes block; fills drawn_block.
INSERT INTO drawn_block BY NAME SELECT * EXCLUDE (chrom1, chrom2) FROM block;
-- :most_sequences Takes drawn_sequence; gives the number of sequences of the genome that has more.
SELECT max(sequences) FROM (SELECT count(*) AS sequences FROM drawn_sequence GROUP BY genome);
-- :annotated_genomes Gives the number of genomes that have genes.
SELECT count(DISTINCT genome) FROM gene;
