-- :anchors Gives the nems on the sequences $first to $last of genome 1, in the order in which they are chained.
SELECT sequence_id1, sequence_id2, strand = '-' AS is_reverse, start1, start2, length, maxmer_id
FROM nem
WHERE sequence_id1 BETWEEN $first AND $last
ORDER BY sequence_id1, sequence_id2, is_reverse, start1, start2;
-- :are_stored Gives whether the database holds blocks.
SELECT count(*) > 0 FROM information_schema.tables WHERE table_name = 'chaining';
-- :exist Gives whether the blocks exist, stored or temporary.
SELECT count(*) > 0 FROM information_schema.tables WHERE table_name = 'block_nem';
-- :list Gives the synteny blocks, in the order of genome 1.
SELECT * EXCLUDE (sequence_id1, sequence_id2) FROM block ORDER BY sequence_id1, start1, block_id;
-- :show Shows the new blocks under their usual names, in a connection that cannot store them.
CREATE OR REPLACE TEMP VIEW block AS FROM new_block;
CREATE OR REPLACE TEMP VIEW block_nem AS FROM new_block_nem;
-- :stored_options Gives the options with which the stored blocks were chained.
SELECT min_span, max_gap FROM chaining;
