-- Takes scored_pair. Gives homolog: each eligible pair, as either of its genes sees it.
CREATE OR REPLACE TEMP TABLE homolog AS
WITH both_ways AS (
    SELECT unnest([gene_key1, gene_key2]) AS gene_key, unnest([gene_key2, gene_key1]) AS ortholog_key,
           unnest([rank1, rank2]) AS rank, unnest([coverage1, coverage2]) AS coverage,
           unnest([start2, start1]) AS ortholog_start, unnest([end2, end1]) AS ortholog_end,
           score, nucleotide_bits, identity, neighbours
    FROM scored_pair
    WHERE is_eligible
)
SELECT *, score = max(score) OVER (PARTITION BY gene_key) AS is_best FROM both_ways;
