-- Takes matched_region. Gives pair_score: the hit score of each gene pair.
CREATE OR REPLACE TEMP TABLE pair_score AS
SELECT gene_key AS gene_key1, other_key AS gene_key2, sum(length::BIGINT * copies)::BIGINT AS score
FROM matched_region
WHERE genome_of(gene_key) = 1
GROUP BY ALL;
