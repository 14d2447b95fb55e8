-- Gives the empty temporary tables that synteny/add fills.
CREATE OR REPLACE TEMP TABLE new_block (
    block_id BIGINT, chrom1 VARCHAR, start1 BIGINT, end1 BIGINT, chrom2 VARCHAR, start2 BIGINT, end2 BIGINT,
    strand VARCHAR, nems BIGINT, bases BIGINT, sequence_id1 INTEGER, sequence_id2 INTEGER
);
CREATE OR REPLACE TEMP TABLE new_block_nem (
    block_id BIGINT, start1 BIGINT, start2 BIGINT, length BIGINT, maxmer_id BIGINT
);
