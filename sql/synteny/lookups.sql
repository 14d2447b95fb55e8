-- :are_stored Gives whether the database holds blocks.
SELECT count(*) > 0 FROM information_schema.tables WHERE table_name = 'chaining';
-- :exist Gives whether the blocks exist, stored or temporary.
SELECT count(*) > 0 FROM information_schema.tables WHERE table_name = 'block_nem';
-- :list Gives the synteny blocks, in the order of genome 1.
SELECT * EXCLUDE (sequence_id1, sequence_id2) FROM block ORDER BY sequence_id1, start1, block_id;
-- :stored_options Gives the options with which the stored blocks were chained.
SELECT min_span, max_gap FROM chaining;
