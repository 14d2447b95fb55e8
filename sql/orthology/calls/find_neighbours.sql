-- Takes called_pair. Gives called_gene: each call from both sides; and neighbour: for every gene, the nearest called genes
-- on either side, with their partners. `step` counts them from the gene, and is negative before it.
CREATE OR REPLACE TEMP TABLE called_gene AS
WITH both_ways AS (
    SELECT unnest([gene_key1, gene_key2]) AS gene_key, unnest([gene_key2, gene_key1]) AS partner_key, neighbours
    FROM called_pair
)
SELECT own.gene_key, own.rank, partner_key, partner.rank AS partner_rank, neighbours,
       row_number() OVER (ORDER BY own.rank) AS call_number
FROM both_ways
JOIN ranked_gene AS own ON own.gene_key = both_ways.gene_key
JOIN ranked_gene AS partner ON partner.gene_key = partner_key;

CREATE OR REPLACE TEMP TABLE neighbour AS
WITH counted AS (
    SELECT gene_key, ranked_gene.rank,
           count(call_number) OVER (ORDER BY ranked_gene.rank) AS calls_so_far,
           calls_so_far - (call_number NOT NULL)::INTEGER AS calls_before
    FROM ranked_gene LEFT JOIN called_gene USING (gene_key)
), sought AS (
    SELECT gene_key, rank, step, if(step < 0, calls_before + 1 + step, calls_so_far + step) AS call_number
    FROM counted, generate_series(-$neighbours_per_side, $neighbours_per_side) AS steps(step)
    WHERE step <> 0
)
SELECT sought.gene_key, step, near.gene_key AS near_key, near.rank AS near_rank, partner_key, partner_rank
FROM sought JOIN called_gene AS near USING (call_number)
WHERE abs(near.rank - sought.rank) <= $max_neighbour_distance;
