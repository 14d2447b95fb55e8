-- Gives wanted_pair: for each gene, the gene with which it shares most letters in unique protein nems of at least
-- $shortest letters, on the diagonal of the longest.
CREATE OR REPLACE TEMP TABLE wanted_pair AS
WITH mum AS MATERIALIZED (
    SELECT maxmer_id, genome, gene_key, start, length FROM protein_occurrence
    WHERE length >= $shortest AND class = 'unique super'::occurrence_class
), pair AS (
    SELECT one.gene_key, two.gene_key AS other_key, sum(one.length) AS letters,
           arg_max(one.start - two.start, (one.length, one.start + two.start)) AS diagonal
    FROM mum AS one JOIN mum AS two USING (maxmer_id)
    WHERE one.genome = 1 AND two.genome = 2
    GROUP BY ALL
)
SELECT gene_key, other_key, diagonal FROM pair
QUALIFY letters IN (max(letters) OVER (PARTITION BY gene_key), max(letters) OVER (PARTITION BY other_key));
