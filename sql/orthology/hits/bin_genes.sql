-- Gives the temporary tables bin_size and gene_bin, which turn an interval join into an equality join.
-- A gene is filed under every bin in which an interval of at most one bin's width can start and reach it.
-- A bin's number holds its sequence too, since a join on one column is the quicker.
CREATE OR REPLACE TEMP TABLE bin_size AS
SELECT least(greatest(coalesce(median("end" - start), 0) / 2, $narrowest), $widest)::BIGINT AS width FROM gene_span;

CREATE OR REPLACE TEMP TABLE gene_bin AS
SELECT gene_key, start, "end",
       (sequence_id::BIGINT << 32) + unnest(generate_series(greatest(start - width + 1, 0) // width, ("end" - 1) // width)) AS bin
FROM gene_span, bin_size;
