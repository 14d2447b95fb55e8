-- :has_reference Gives whether any reference is stored.
SELECT count(*) > 0 FROM reference;
-- :start Gives the empty temporary table tiered_score, which evaluation/control/score_batch fills.
CREATE OR REPLACE TEMP TABLE tiered_score (
    gene_key1 INTEGER, gene_key2 INTEGER, tier BIGINT, mum_bases BIGINT, nem_bases BIGINT, em_bases BIGINT
);
-- :totals Takes called. Gives the number of pairs, and the ratio of nem to em bases among their hits.
SELECT count(*), sum(score - em_score) / nullif(sum(em_score), 0) FROM called;
