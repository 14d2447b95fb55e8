-- Takes bin_size. Gives the temporary table gene_bin, which turns an interval join into an equality join.
-- A gene is filed under every bin in which an interval of at most one bin's width can start and reach it.
-- A bin's number holds its sequence too, since a join on one column is the quicker.
CREATE OR REPLACE TEMP TABLE gene_bin AS
SELECT gene_key, start, "end",
       (sequence_id::BIGINT << 32) + unnest(generate_series(greatest(start - width + 1, 0) // width, ("end" - 1) // width)) AS bin
FROM gene_span, bin_size;
