-- Takes syntenic_interval. Gives wanted_pair, and adds it to flanked_pair: each gene with the genes of its interval that
-- point the same way, seed or no seed.
CREATE OR REPLACE TEMP TABLE wanted_pair AS
WITH inside AS (
    SELECT gene_key, is_inverted, unnest(range(low + 1, high)) AS rank FROM syntenic_interval
)
SELECT DISTINCT own.gene_key, other.gene_key AS other_key
FROM inside
JOIN ranked_gene AS own USING (gene_key)
JOIN ranked_gene AS other ON other.rank = inside.rank
LEFT JOIN called_gene AS taken ON taken.gene_key = other.gene_key
WHERE coalesce((own.is_reverse <> other.is_reverse) = is_inverted, true)
  -- A gene that is called with another gene nearby has its ortholog already.
  AND coalesce(taken.partner_key = own.gene_key OR abs(taken.partner_rank - own.rank) > $max_neighbour_distance, true);

INSERT INTO flanked_pair
SELECT in_genome1(gene_key, other_key), in_genome2(gene_key, other_key) FROM wanted_pair
EXCEPT FROM flanked_pair;

-- A gene without a call may be the other fragment of the next gene, if that one's partner is as long as both. So it also
-- meets that partner, though without the lower cutoff of a flanked pair.
INSERT INTO wanted_pair
WITH without_call AS MATERIALIZED (
    SELECT gene_key, length, unnest(generate_series(rank - $max_fragment_distance, rank + $max_fragment_distance)) AS near_rank
    FROM ranked_gene ANTI JOIN called_gene USING (gene_key)
)
SELECT own.gene_key, partner_key
FROM without_call AS own
JOIN called_gene ON called_gene.rank = near_rank
JOIN ranked_gene AS near ON near.gene_key = called_gene.gene_key
JOIN ranked_gene AS whole ON whole.gene_key = partner_key
WHERE own.length + near.length <= (1 + $max_fragment_overlap) * whole.length;
