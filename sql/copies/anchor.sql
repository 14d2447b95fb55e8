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
