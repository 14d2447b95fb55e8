-- Takes exported_member and gene_block_pair. Gives exported_call, and its count: the pairs within a family that have
-- a score or lie in a block, and each gene with the ortholog that it was judged by. These grow with the family, and
-- not with its square.
CREATE OR REPLACE TEMP TABLE exported_call AS
WITH pair AS (
    SELECT gene_key1, gene_key2 FROM candidate
    UNION
    SELECT gene_key1, gene_key2 FROM gene_block_pair
    UNION
    SELECT if(genome = 1, gene_key, ortholog_key), if(genome = 1, ortholog_key, gene_key) FROM exported_member
)
SELECT gene_key1, gene_key2, coalesce(score, 0) AS score
FROM pair LEFT JOIN candidate USING (gene_key1, gene_key2)
JOIN exported_member AS one ON one.gene_key = gene_key1
JOIN exported_member AS two ON two.gene_key = gene_key2
-- As a condition of the join, this could pair the members first.
WHERE one.family - two.family = 0;

SELECT count(*) FROM exported_call;
