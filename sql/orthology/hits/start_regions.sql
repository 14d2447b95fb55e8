-- Gives the empty tables genic_slice and matched_region.
CREATE OR REPLACE TEMP TABLE genic_slice (
    maxmer_id BIGINT, slice BIGINT, gene_key INTEGER, low SMALLINT, high SMALLINT, slice_start BIGINT, is_reverse BOOLEAN
);
CREATE OR REPLACE TEMP TABLE matched_region (
    gene_key INTEGER, other_key INTEGER, start BIGINT, length INTEGER, copies INTEGER
);
