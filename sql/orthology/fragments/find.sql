-- Takes homolog. Gives fragment: genes that align best to different parts of one gene, and so are no copies of each other.
CREATE OR REPLACE TEMP TABLE fragment AS
WITH partial AS MATERIALIZED (
    SELECT homolog.gene_key, ortholog_key, homolog.rank, homolog.identity, own.is_reverse, own.length, coverage,
           other_start AS ortholog_start, other_end AS ortholog_end, other_end - other_start AS span,
           homolog.rank - 1 NOT IN (SELECT rank FROM ranked_gene)
               OR homolog.rank + 1 NOT IN (SELECT rank FROM ranked_gene) AS ends_sequence
    FROM homolog
    JOIN ranked_gene AS own USING (gene_key)
    JOIN ranked_gene AS whole ON whole.gene_key = ortholog_key
    JOIN protein_pair ON protein_pair.protein = own.protein AND other_protein = whole.protein
    WHERE is_best AND homolog.identity NOT NULL AND own.is_listed AND span <= $max_fragment_span * whole.length
), couple AS (
    SELECT own.gene_key, ortholog_key,
           (other.length, other.gene_key) > (own.length, own.gene_key) AS is_shorter,
           least(own.ortholog_end, other.ortholog_end) - greatest(own.ortholog_start, other.ortholog_start)
               <= $max_fragment_overlap * least(own.span, other.span) AS are_different_parts,
           abs(own.rank - other.rank) <= $max_fragment_distance AS are_adjacent,
           (own.rank < other.rank) <> (own.ortholog_start < other.ortholog_start) AS run_backwards,
           coalesce(own.is_reverse = other.is_reverse AND run_backwards = own.is_reverse, true) AS are_in_order,
           own.ends_sequence AND other.ends_sequence
               AND least(own.coverage, other.coverage) >= $min_fragment_coverage
               AND abs(own.identity - other.identity) <= $max_identity_difference AS may_span_a_gap
    FROM partial AS own JOIN partial AS other USING (ortholog_key)
    WHERE own.gene_key <> other.gene_key
)
SELECT gene_key, ortholog_key, NOT bool_or(is_shorter) AS is_longest
FROM couple
WHERE are_different_parts AND if(are_adjacent, are_in_order, may_span_a_gap)
GROUP BY ALL;
