-- Gives empty tables for what a plot may draw: the blocks of nems, and the orthologs.
CREATE OR REPLACE TEMP TABLE drawn_block (
    block_id BIGINT, sequence_id1 INTEGER, start1 BIGINT, end1 BIGINT,
    sequence_id2 INTEGER, start2 BIGINT, end2 BIGINT, strand VARCHAR, nems BIGINT, bases BIGINT
);

CREATE OR REPLACE TEMP TABLE drawn_pair (
    gene_key1 INTEGER, sequence_id1 INTEGER, start1 BIGINT, end1 BIGINT,
    gene_key2 INTEGER, sequence_id2 INTEGER, start2 BIGINT, end2 BIGINT,
    is_reverse BOOLEAN, block_id BIGINT, block_genes BIGINT, block_strand VARCHAR
);
