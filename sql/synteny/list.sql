-- Gives the synteny blocks, in the order of genome 1.
SELECT * EXCLUDE (sequence_id1, sequence_id2) FROM block ORDER BY sequence_id1, start1, block_id;
