-- Takes protein_pair, nucleotide_hit and flanked_pair. Gives evidence_pair: the gene pairs with evidence beyond chance.
CREATE OR REPLACE TEMP TABLE evidence_pair AS
WITH genes1 AS (FROM ranked_gene WHERE genome = 1),
genes2 AS (FROM ranked_gene WHERE genome = 2),
significant AS MATERIALIZED (
    SELECT protein, other_protein FROM protein_pair WHERE bits >= $min_bits
), by_proteins AS (
    -- Identical proteins would make a square of pairs. Each gene meets the listed ones, and any that its context points to.
    SELECT one.gene_key AS gene_key1, two.gene_key AS gene_key2
    FROM significant JOIN genes1 AS one USING (protein) JOIN genes2 AS two ON two.protein = other_protein
    WHERE one.is_listed
    UNION
    SELECT one.gene_key, two.gene_key
    FROM significant JOIN genes1 AS one USING (protein) JOIN genes2 AS two ON two.protein = other_protein
    WHERE NOT one.is_listed AND two.is_listed
    UNION
    FROM flanked_pair
), proposed AS (
    -- Repeats in introns make millions of nucleotide hits, so they are read once and never hashed.
    SELECT gene_key1, gene_key2, nucleotide_bits AS nem_bits
    FROM nucleotide_hit FULL JOIN by_proteins USING (gene_key1, gene_key2)
    WHERE by_proteins.gene_key1 NOT NULL OR nucleotide_bits >= $min_bits
), aligned AS (
    FROM protein_pair WHERE bits >= $min_flanked_bits
)
SELECT gene_key1, gene_key2, one.rank AS rank1, two.rank AS rank2,
       flanked_pair.gene_key1 NOT NULL AS is_flanked,
       coalesce(nem_bits, 0) AS nucleotide_bits,
       coalesce(bits, 0) AS protein_bits,
       greatest(nem_bits, bits) AS best_bits,
       coalesce(uncorrected_bits, 0) + $nucleotide_weight * coalesce(nem_bits, 0) AS sequence_score,
       raw_score, bit_score, identity, coverage AS coverage1, other_coverage AS coverage2,
       start AS start1, "end" AS end1, other_start AS start2, other_end AS end2
FROM proposed
JOIN genes1 AS one ON one.gene_key = gene_key1
JOIN genes2 AS two ON two.gene_key = gene_key2
LEFT JOIN flanked_pair USING (gene_key1, gene_key2)
LEFT JOIN aligned ON aligned.protein = one.protein AND other_protein = two.protein
WHERE best_bits >= $min_bits OR (is_flanked AND bits NOT NULL);
