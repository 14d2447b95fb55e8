-- Gives the sequences of genome $genome.
SELECT name, sequence_id, length FROM sequence WHERE genome = $genome ORDER BY sequence_id;
