-- Stores the new blocks. Their tables exist only from here on, so they never seem empty by mistake.
CREATE OR REPLACE TABLE chaining AS SELECT $min_span::BIGINT AS min_span, $max_gap::BIGINT AS max_gap;
COMMENT ON TABLE chaining IS 'One row: the parameters of the stored synteny blocks';
COMMENT ON COLUMN chaining.min_span IS 'The least extent of a block in each genome';
COMMENT ON COLUMN chaining.max_gap IS 'The most bases between successive nems';

CREATE OR REPLACE TABLE block AS FROM new_block;
COMMENT ON TABLE block IS 'Synteny blocks: chains of collinear nems';
COMMENT ON COLUMN block.block_id IS 'From 0';
COMMENT ON COLUMN block.chrom1 IS 'Sequence in genome 1';
COMMENT ON COLUMN block.start1 IS '0-based start';
COMMENT ON COLUMN block.end1 IS 'Half-open end';
COMMENT ON COLUMN block.chrom2 IS 'Sequence in genome 2';
COMMENT ON COLUMN block.start2 IS '0-based start on the forward strand';
COMMENT ON COLUMN block.end2 IS 'Half-open end on the forward strand';
COMMENT ON COLUMN block.strand IS '- if genome 2 runs backwards, else +';
COMMENT ON COLUMN block.nems IS 'The nems in the chain';
COMMENT ON COLUMN block.bases IS 'Their summed length';
COMMENT ON COLUMN block.sequence_id1 IS 'Id of chrom1';
COMMENT ON COLUMN block.sequence_id2 IS 'Id of chrom2';

CREATE OR REPLACE TABLE block_nem AS FROM new_block_nem;
COMMENT ON TABLE block_nem IS 'The nems of each block; the block gives their sequences and strand';
COMMENT ON COLUMN block_nem.block_id IS 'Its block';
COMMENT ON COLUMN block_nem.start1 IS '0-based start in genome 1';
COMMENT ON COLUMN block_nem.start2 IS '0-based start in genome 2, on the forward strand';
COMMENT ON COLUMN block_nem.length IS 'Bases';
COMMENT ON COLUMN block_nem.maxmer_id IS 'Its maxmer';

CREATE OR REPLACE VIEW marked_nem AS
SELECT nem.*, chained.block_id
FROM nem LEFT JOIN (
    SELECT block_nem.*, strand, sequence_id1, sequence_id2 FROM block_nem JOIN block USING (block_id)
) AS chained USING (maxmer_id, start1, start2, strand, sequence_id1, sequence_id2);
COMMENT ON VIEW marked_nem IS 'The view nem, with the block that each is in';
COMMENT ON COLUMN marked_nem.chrom1 IS 'Sequence in genome 1';
COMMENT ON COLUMN marked_nem.start1 IS '0-based start';
COMMENT ON COLUMN marked_nem.end1 IS 'Half-open end';
COMMENT ON COLUMN marked_nem.chrom2 IS 'Sequence in genome 2';
COMMENT ON COLUMN marked_nem.start2 IS '0-based start on the forward strand';
COMMENT ON COLUMN marked_nem.end2 IS 'Half-open end on the forward strand';
COMMENT ON COLUMN marked_nem.strand IS '- if genome 2 runs backwards, else +';
COMMENT ON COLUMN marked_nem.length IS 'Bases';
COMMENT ON COLUMN marked_nem.category IS 'As in the view nem';
COMMENT ON COLUMN marked_nem.maxmer_id IS 'Its maxmer';
COMMENT ON COLUMN marked_nem.sequence_id1 IS 'Id of chrom1';
COMMENT ON COLUMN marked_nem.sequence_id2 IS 'Id of chrom2';
COMMENT ON COLUMN marked_nem.block_id IS 'Its block; NULL outside any';
