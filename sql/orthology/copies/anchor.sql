-- Gives overlapping: genes that share $overlap bases or more, and so are alike without being copies.
CREATE OR REPLACE TEMP TABLE overlapping AS
WITH binned AS (
    SELECT gene_key, sequence_id, start, "end", unnest(generate_series(start >> 13, "end" >> 13)) AS bin FROM gene_span
)
SELECT DISTINCT own.gene_key, other.gene_key AS other_key
FROM binned AS own JOIN binned AS other USING (sequence_id, bin)
WHERE own.gene_key <> other.gene_key AND least(own."end", other."end") - greatest(own.start, other.start) >= $overlap;

-- Gives anchor: each call or tied best pair, seen from both sides. The sibling is the gene that may have copies.
CREATE OR REPLACE TEMP TABLE anchor AS
WITH called AS (
    SELECT unnest([gene_key1, gene_key2]) AS gene_key FROM candidate WHERE is_called
)
SELECT unnest([gene_key1, gene_key2]) AS ortholog_key, unnest([gene_key2, gene_key1]) AS sibling_key,
       nucleotide_bits, is_called
FROM candidate
WHERE is_called OR (is_eligible AND score >= greatest(rival1, rival2)
                    AND gene_key1 NOT IN (FROM called) AND gene_key2 NOT IN (FROM called));
