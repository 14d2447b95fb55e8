-- Takes neighbour and called_gene. Gives syntenic_interval: for each gene without a call that its neighbours support, the
-- ranks in the other genome between which its ortholog should lie. They are the partners of the tightest two calls around it.
CREATE OR REPLACE TEMP TABLE syntenic_interval AS
WITH unsettled AS MATERIALIZED (
    FROM neighbour ANTI JOIN (FROM called_gene WHERE neighbours > 0) AS settled USING (gene_key)
)
SELECT gene_key,
       least(before.partner_rank, after.partner_rank) AS low,
       greatest(before.partner_rank, after.partner_rank) AS high,
       before.partner_rank > after.partner_rank AS is_inverted
FROM unsettled AS before JOIN unsettled AS after USING (gene_key)
WHERE before.step < 0 AND after.step > 0 AND high - low BETWEEN $min_genes_inside + 1 AND $max_flanked_interval
QUALIFY rank() OVER (PARTITION BY gene_key ORDER BY (high - low) + (after.near_rank - before.near_rank)) = 1;
