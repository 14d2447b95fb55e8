-- Gives the empty tables genic_slice and region_sum.
CREATE OR REPLACE TEMP TABLE genic_slice (
    slice BIGINT, gene_key INTEGER, low SMALLINT, high SMALLINT, slice_start BIGINT, is_reverse BOOLEAN
);
CREATE OR REPLACE TEMP TABLE region_sum (gene_key INTEGER, other_key INTEGER, bases BIGINT, millibits BIGINT);
