-- Gives the empty temporary table tiered_score, which evaluation/control/score_batch fills.
CREATE OR REPLACE TEMP TABLE tiered_score (
    gene_key1 INTEGER, gene_key2 INTEGER, tier BIGINT, mum_bases BIGINT, nem_bases BIGINT, em_bases BIGINT
);
