-- Gives an empty drawn_block, for plots without synteny blocks.
CREATE OR REPLACE TEMP TABLE drawn_block (
    block_id BIGINT, sequence_id1 INTEGER, start1 BIGINT, end1 BIGINT,
    sequence_id2 INTEGER, start2 BIGINT, end2 BIGINT, strand VARCHAR, nems BIGINT, bases BIGINT
);
