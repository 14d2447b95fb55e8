-- Takes protein_pair, nucleotide_hit and flanked_pair. Gives weighed_pair: the gene pairs with evidence beyond chance.
-- Identical proteins would make a square of pairs. Each gene meets the first few, which is enough to show a tie, and
-- any that its context points to.
CREATE OR REPLACE TEMP TABLE weighed_pair AS
WITH side1 AS (FROM gene_place WHERE gene_key % 2 = 0), side2 AS (FROM gene_place WHERE gene_key % 2 = 1),
strong AS MATERIALIZED (SELECT protein, other_protein FROM protein_pair WHERE bits >= $least_bits),
listed AS (
    SELECT one.gene_key AS gene_key1, two.gene_key AS gene_key2
    FROM strong JOIN side1 AS one USING (protein) JOIN side2 AS two ON two.protein = other_protein
    WHERE one.copy <= $listed_copies
    UNION
    SELECT one.gene_key, two.gene_key
    FROM strong JOIN side1 AS one USING (protein) JOIN side2 AS two ON two.protein = other_protein
    WHERE one.copy > $listed_copies AND two.copy <= $listed_copies
    UNION FROM flanked_pair
), proposed AS (
    -- Repeats in introns make millions of nucleotide hits, so they are read once and never hashed.
    SELECT gene_key1, gene_key2, nucleotide_bits AS hit_bits
    FROM nucleotide_hit FULL JOIN listed USING (gene_key1, gene_key2)
    WHERE listed.gene_key1 NOT NULL OR nucleotide_bits >= $least_bits
)
SELECT gene_key1, gene_key2, one.place AS place1, two.place AS place2, flanked_pair.gene_key1 NOT NULL AS is_flanked,
       coalesce(hit_bits, 0) AS nucleotide_bits, coalesce(bits, 0) AS protein_bits,
       coalesce(plain_bits, 0) + $nucleotide_weight * coalesce(hit_bits, 0) AS weight,
       greatest(hit_bits, bits) AS best_bits, score AS alignment_score, identity,
       coverage AS coverage1, other_coverage AS coverage2, start AS start1, "end" AS end1, other_start AS start2,
       other_end AS end2
FROM proposed
JOIN side1 AS one ON one.gene_key = gene_key1
JOIN side2 AS two ON two.gene_key = gene_key2
LEFT JOIN flanked_pair USING (gene_key1, gene_key2)
LEFT JOIN (FROM protein_pair WHERE bits >= $least_flanked_bits) AS aligned
       ON aligned.protein = one.protein AND other_protein = two.protein
WHERE best_bits >= $least_bits OR (is_flanked AND bits NOT NULL);
