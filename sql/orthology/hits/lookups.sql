-- :batches Gives ranges of maxmer ids that hold about $rows occurrences each. The table is in the order of the ids.
WITH bound AS (
    SELECT DISTINCT maxmer_id FROM occurrence WHERE (rowid - (SELECT min(rowid) FROM occurrence)) % $rows = 0
)
SELECT if(lag(maxmer_id) OVER ids IS NULL, 0, maxmer_id), lead(maxmer_id, 1, 9223372036854775807) OVER ids
FROM bound
WINDOW ids AS (ORDER BY maxmer_id)
ORDER BY maxmer_id;
-- :bin_width Takes bin_size; gives the width of a bin.
SELECT width FROM bin_size;
-- :list_calls Gives the view ortholog or rbh, in the order of genome 1.
SELECT * EXCLUDE (gene_key1, gene_key2) FROM query_table($view) ORDER BY gene_key1, gene_key2;
-- :score_pairs Takes matched_region. Gives pair_score: the hit score of each gene pair. Genome 1 has the even keys.
CREATE OR REPLACE TEMP TABLE pair_score AS
SELECT gene_key AS gene_key1, other_key AS gene_key2, sum(length::BIGINT * copies)::BIGINT AS score
FROM matched_region
WHERE gene_key % 2 = 0
GROUP BY ALL;
-- :start_regions Gives the empty temporary table matched_region, which orthology/hits/match_regions fills.
CREATE OR REPLACE TEMP TABLE matched_region (
    gene_key INTEGER, other_key INTEGER, start BIGINT, length INTEGER, copies INTEGER
);
-- :store_hits Takes ranked_pair, and fills the table hit.
DELETE FROM hit;
DELETE FROM hit_coverage;
INSERT INTO hit FROM ranked_pair ORDER BY gene_key1, gene_key2;
