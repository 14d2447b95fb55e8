-- Takes family_member. Gives member_neighbours: the calls that join a member's neighbours to its ortholog's.
CREATE OR REPLACE TEMP TABLE member_neighbours AS
WITH pair AS (
    SELECT *, in_genome1(gene_key, ortholog_key) AS gene_key1, in_genome2(gene_key, ortholog_key) AS gene_key2
    FROM family_member
), distinct_pair AS (
    SELECT DISTINCT gene_key1, gene_key2 FROM pair
)
SELECT ortholog_key, gene_key, calls AS neighbours
FROM pair JOIN agreeing_calls('distinct_pair') USING (gene_key1, gene_key2);
