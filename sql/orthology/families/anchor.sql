-- Takes supported_pair and called_gene. Gives seen_pair: each eligible pair from both sides; and anchor: the calls, and
-- the best pairs that only a tie kept from being called. An anchored gene is a sibling, which may have copies.
CREATE OR REPLACE TEMP TABLE seen_pair AS
SELECT *, score = max(score) OVER (PARTITION BY gene_key) AS is_best
FROM (SELECT unnest([gene_key1, gene_key2]) AS gene_key, unnest([gene_key2, gene_key1]) AS ortholog_key,
             unnest([place1, place2]) AS place, unnest([coverage1, coverage2]) AS coverage,
             unnest([start2, start1]) AS ortholog_start, unnest([end2, end1]) AS ortholog_end,
             score, weight, nucleotide_bits, identity, neighbours
      FROM supported_pair WHERE is_eligible);

CREATE OR REPLACE TEMP TABLE anchor AS
WITH free_best AS MATERIALIZED (FROM seen_pair ANTI JOIN called_gene USING (gene_key) WHERE is_best)
SELECT gene_key AS sibling_key, ortholog_key, seen_pair.place, nucleotide_bits, seen_pair.neighbours, true AS is_called
FROM seen_pair JOIN called_gene USING (gene_key) WHERE ortholog_key = partner_key
UNION ALL
SELECT gene_key, ortholog_key, place, nucleotide_bits, neighbours, false
FROM free_best AS own
SEMI JOIN free_best AS other ON other.gene_key = own.ortholog_key AND other.ortholog_key = own.gene_key;
