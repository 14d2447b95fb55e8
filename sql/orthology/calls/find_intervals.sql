-- Takes neighbourhood and called_gene. Gives syntenic_interval: for each gene without a call that its neighbours support, the
-- ranks in the other genome between which its ortholog should lie. They are the partners of the tightest two calls around it.
CREATE OR REPLACE TEMP TABLE syntenic_interval AS
WITH unsettled AS (
    SELECT gene_key FROM ranked_gene ANTI JOIN (FROM called_gene WHERE neighbours > 0) AS settled USING (gene_key)
), neighbour AS MATERIALIZED (
    SELECT gene_key, distance, partner_rank FROM neighbours_of('unsettled')
), around AS MATERIALIZED (
    SELECT gene_key,
           least(before.partner_rank, after.partner_rank) AS low,
           greatest(before.partner_rank, after.partner_rank) AS high,
           before.partner_rank > after.partner_rank AS is_inverted,
           (high - low) + (after.distance - before.distance) AS width
    FROM neighbour AS before JOIN neighbour AS after USING (gene_key)
    WHERE before.distance < 0 AND after.distance > 0 AND high - low BETWEEN $min_genes_inside + 1 AND $max_flanked_interval
), tightest AS (
    SELECT gene_key, min(width) AS width FROM around GROUP BY gene_key
)
SELECT gene_key, low, high, is_inverted FROM around JOIN tightest USING (gene_key, width);
