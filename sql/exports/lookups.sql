-- :no_tally Gives an empty tally, for a listing that no region or category narrows.
CREATE OR REPLACE TEMP TABLE tally (maxmer_id BIGINT);
-- :sequences Gives the sequences of genome $genome.
SELECT name, sequence_id, length FROM sequence WHERE genome = $genome ORDER BY sequence_id;
