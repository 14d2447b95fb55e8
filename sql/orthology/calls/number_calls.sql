-- Takes called_pair. Gives called_gene: each call from both sides, numbered along the genomes.
CREATE OR REPLACE TEMP TABLE called_gene AS
WITH both_ways AS (
    SELECT gene_key1 AS gene_key, gene_key2 AS partner_key, neighbours FROM called_pair
    UNION ALL
    SELECT gene_key2, gene_key1, neighbours FROM called_pair
), numbered AS MATERIALIZED (
    SELECT both_ways.*, rank, (row_number() OVER (ORDER BY rank))::INTEGER AS call_number
    FROM both_ways JOIN ranked_gene USING (gene_key)
)
SELECT own.*, partner.rank AS partner_rank, partner.call_number AS partner_call
FROM numbered AS own JOIN numbered AS partner ON partner.gene_key = own.partner_key;
