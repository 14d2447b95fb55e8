-- Takes gene_block and gene_block_pair. Gives the median identity of the calls' proteins, the share of the
-- calls that lie in a block, and the number of blocks.
SELECT median(identity) AS identity, avg((block_id NOT NULL)::INTEGER) AS in_blocks, (SELECT count(*) FROM gene_block) AS blocks
FROM ortholog LEFT JOIN gene_block_pair USING (gene_key1, gene_key2);
