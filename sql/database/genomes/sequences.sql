-- Gives the sequences of both genomes.
SELECT genome, name, length, description, sequence_id FROM sequence ORDER BY sequence_id;
