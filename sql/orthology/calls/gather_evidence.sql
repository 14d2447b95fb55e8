-- Takes protein_pair, nucleotide_hit and flanked_pair. Brings evidence_pair up to date, which holds the gene pairs with
-- evidence beyond chance. A round of calling changes only the pairs that it has aligned or flanked.
UPDATE evidence_pair
SET protein_bits = bits, uncorrected_bits = protein_pair.uncorrected_bits, identity = protein_pair.identity
FROM protein_pair
WHERE evidence_pair.identity IS NULL AND protein = protein1 AND other_protein = protein2 AND bits >= $min_flanked_bits;

INSERT INTO evidence_pair
WITH genes1 AS (FROM ranked_gene WHERE genome = 1),
genes2 AS (FROM ranked_gene WHERE genome = 2),
by_proteins AS (
    -- Identical proteins would make a square of pairs. Each gene meets the listed ones, and any that its context points to.
    SELECT one.gene_key AS gene_key1, two.gene_key AS gene_key2
    FROM protein_pair JOIN genes1 AS one USING (protein) JOIN genes2 AS two ON two.protein = other_protein
    WHERE bits >= $min_bits AND one.is_listed
    UNION ALL
    SELECT one.gene_key, two.gene_key
    FROM protein_pair JOIN genes1 AS one USING (protein) JOIN genes2 AS two ON two.protein = other_protein
    WHERE bits >= $min_bits AND NOT one.is_listed AND two.is_listed
    UNION ALL
    FROM flanked_pair
), new_pair AS MATERIALIZED (
    SELECT DISTINCT gene_key1, gene_key2, one.rank AS rank1, two.rank AS rank2, one.protein AS protein1, two.protein AS protein2
    FROM by_proteins
    ANTI JOIN evidence_pair USING (gene_key1, gene_key2)
    JOIN ranked_gene AS one ON one.gene_key = gene_key1
    JOIN ranked_gene AS two ON two.gene_key = gene_key2
)
SELECT new_pair.*, coalesce(nucleotide_bits, 0), bits, uncorrected_bits, identity
FROM new_pair
JOIN protein_pair ON protein = protein1 AND other_protein = protein2
-- The stronger nucleotide hits are all there already.
LEFT JOIN (FROM nucleotide_hit WHERE nucleotide_bits < $min_bits) USING (gene_key1, gene_key2)
WHERE bits >= $min_flanked_bits;
