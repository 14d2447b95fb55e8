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
-- :start_regions Gives the empty temporary tables gene_piece and matched_region.
CREATE OR REPLACE TEMP TABLE gene_piece (
    maxmer_id BIGINT, slice BIGINT, gene_key INTEGER, low SMALLINT, high SMALLINT, place BIGINT, is_reverse BOOLEAN
);
CREATE OR REPLACE TEMP TABLE matched_region (
    gene_key INTEGER, other_key INTEGER, start BIGINT, length INTEGER, copies INTEGER
);
-- :keep_pieces Takes piece. Adds it to gene_piece, with low and high within the slice, and its own start as place.
INSERT INTO gene_piece
SELECT maxmer_id, slice, gene_key, low - slice, high - slice, start + if(is_reverse, length - high, low), is_reverse
FROM piece;
-- :store_hits Takes ranked_pair, and fills the table class_hit. An identical gene is a rival with the same score.
DROP TABLE gene_piece;
DELETE FROM class_hit;
DELETE FROM class_coverage;
INSERT INTO class_hit
SELECT gene_key1, gene_key2, score,
       if(two.gene_key IS NULL, rival1, greatest(rival1, score)), if(one.gene_key IS NULL, rival2, greatest(rival2, score))
FROM ranked_pair
LEFT JOIN identical_gene AS one ON one.gene_key = gene_key1
LEFT JOIN identical_gene AS two ON two.gene_key = gene_key2
ORDER BY gene_key1, gene_key2;
