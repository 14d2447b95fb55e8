-- Takes pair_score. Gives nucleotide_hit: the significance of the nucleotide nems of each pair of genes, in bits.
CREATE OR REPLACE TEMP TABLE nucleotide_hit AS
WITH class_pair AS (
    SELECT gene_key1 AS first1, gene_key2 AS first2, nucleotide_bits FROM pair_score WHERE nucleotide_bits > 0
), classed_gene AS (
    SELECT gene_key, coalesce(first_key, gene_key) AS first_key FROM gene LEFT JOIN identical_gene USING (gene_key)
), class_member AS (
    -- Each gene meets only the first few of a class of identical genes, so that thousands of copies stay linear.
    SELECT *, row_number() OVER (PARTITION BY first_key ORDER BY gene_key) <= $listed_copies AS is_listed
    FROM classed_gene
)
SELECT one.gene_key AS gene_key1, two.gene_key AS gene_key2, nucleotide_bits
FROM class_pair
JOIN class_member AS one ON one.first_key = first1
JOIN class_member AS two ON two.first_key = first2 AND two.is_listed
UNION ALL
SELECT one.gene_key, two.gene_key, nucleotide_bits
FROM class_pair
JOIN class_member AS one ON one.first_key = first1 AND one.is_listed
JOIN class_member AS two ON two.first_key = first2 AND NOT two.is_listed;
