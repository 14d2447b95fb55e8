-- Takes region_sum. Gives pair_score: the hit score of each gene pair, and its bits as the gene that has fewer sees them.
CREATE OR REPLACE TEMP TABLE pair_score AS
WITH sided AS (
    SELECT *, genome_of(gene_key) AS genome FROM region_sum
)
SELECT in_genome1(gene_key, other_key) AS gene_key1, in_genome2(gene_key, other_key) AS gene_key2,
       sum(if(genome = 1, bases, 0))::BIGINT AS score,
       least(sum(if(genome = 1, millibits, 0))::BIGINT, sum(if(genome = 2, millibits, 0))::BIGINT) / 1000 AS nucleotide_bits
FROM sided
GROUP BY ALL;

DROP TABLE region_sum;
