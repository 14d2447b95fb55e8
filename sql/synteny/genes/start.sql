-- Gives the empty temporary tables that synteny/genes/add fills: the blocks of genes, and the pairs in each.
-- The genomes of a pair's database are called 1 and 2. block_id counts from 0 for each two genomes.
CREATE OR REPLACE TEMP TABLE gene_block (
    genome1 VARCHAR, genome2 VARCHAR, block_id BIGINT, chrom1 VARCHAR, start1 BIGINT, end1 BIGINT,
    chrom2 VARCHAR, start2 BIGINT, end2 BIGINT, strand VARCHAR, genes BIGINT
);
CREATE OR REPLACE TEMP TABLE gene_block_pair (
    genome1 VARCHAR, genome2 VARCHAR, block_id BIGINT, gene_key1 INTEGER, gene_key2 INTEGER
);
