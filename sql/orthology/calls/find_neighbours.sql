-- Takes called_gene. Gives neighbourhood: a gene's neighbours are the called genes that have the call numbers from first_call
-- to last_call, save itself and those that lie too far off. Also gives the macros that read it.
CREATE OR REPLACE TEMP TABLE neighbourhood AS
WITH counted AS (
    SELECT own.gene_key, own.rank, coalesce(call_number, 0) AS calls_so_far,
           if(called_gene.rank = own.rank, call_number - 1, calls_so_far) AS calls_before
    FROM ranked_gene AS own ASOF LEFT JOIN called_gene ON own.rank >= called_gene.rank
)
SELECT gene_key, rank,
       (calls_before + 1 - $neighbours_per_side)::INTEGER AS first_call,
       (calls_so_far + $neighbours_per_side)::INTEGER AS last_call
FROM counted;

-- Whether the genes of two ranks differ, and are near enough to be neighbours.
SET VARIABLE max_neighbour_distance = $max_neighbour_distance;
CREATE OR REPLACE TEMP MACRO are_near(rank, other_rank) AS
abs(rank - other_rank) BETWEEN 1 AND getvariable('max_neighbour_distance');

-- The neighbours of the genes in a table, each with its partner.
CREATE OR REPLACE TEMP MACRO neighbours_of(genes) AS TABLE
WITH sought AS (
    SELECT gene_key, rank, unnest(generate_series(first_call, last_call))::INTEGER AS call_number
    FROM neighbourhood SEMI JOIN query_table(genes) USING (gene_key)
)
SELECT sought.gene_key, near.rank - sought.rank AS distance, partner_rank, partner_call
FROM sought JOIN called_gene AS near USING (call_number)
WHERE are_near(near.rank, sought.rank);

-- For each pair of a table that has any: the calls that join a neighbour of its gene 1 to a neighbour of its gene 2.
CREATE OR REPLACE TEMP MACRO agreeing_calls(pairs) AS TABLE
WITH placed AS MATERIALIZED (
    SELECT gene_key1, gene_key2, first_call, last_call, rank
    FROM query_table(pairs) JOIN neighbourhood ON gene_key = gene_key2
), genes1 AS (
    SELECT gene_key FROM neighbourhood WHERE genome_of(gene_key) = 1
)
SELECT gene_key1, gene_key2, count(*) AS calls
FROM placed JOIN neighbours_of('genes1') ON gene_key = gene_key1
WHERE partner_call BETWEEN first_call AND last_call AND are_near(partner_rank, rank)
GROUP BY ALL;
