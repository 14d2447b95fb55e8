-- Gives the empty temporary table matched_region, which orthology/hits/match_regions fills.
CREATE OR REPLACE TEMP TABLE matched_region (
    gene_key INTEGER, other_key INTEGER, start BIGINT, length INTEGER, copies INTEGER
);
