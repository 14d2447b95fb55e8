-- Gives an empty tally, for a listing that no region or category narrows.
CREATE OR REPLACE TEMP TABLE tally (maxmer_id BIGINT);
