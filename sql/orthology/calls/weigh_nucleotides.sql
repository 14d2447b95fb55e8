-- Takes matched_region. Gives nucleotide_hit: the significance of the nucleotide nems of each pair of genes, in bits.
CREATE OR REPLACE TEMP TABLE nucleotide_hit AS
WITH genome1_size AS (
    SELECT sum("end" - start) AS bases FROM segment JOIN sequence USING (sequence_id) WHERE genome = 1
), composition AS (
    -- A chunk holds 32 bases of two bits each. C and G are the two bases whose bits differ.
    SELECT chunk * 32 >= (FROM genome1_size) AS is_genome2,
           avg(bit_count(xor(bits, bits >> 1) & '0x5555555555555555'::BIGINT)) / 32 AS gc
    FROM bases
    GROUP BY ALL
), base_worth AS MATERIALIZED (
    -- From the chance that two random bases match, one from each genome, which is taken as at least a quarter.
    SELECT -log2(greatest(min(gc) * max(gc) + (1 - min(gc)) * (1 - max(gc)), 0.5) / 2) AS bits_per_base
    FROM composition
), gene_size AS (
    SELECT gene_key, log2("end" - start) AS position_bits FROM gene
), region AS (
    -- A region earns its length, less the choice of its position in either gene.
    SELECT matched_region.gene_key, other_key,
           length * bits_per_base - (own.position_bits + other.position_bits) - $nem_margin_bits AS bits
    FROM matched_region
    JOIN gene_size AS own ON own.gene_key = matched_region.gene_key
    JOIN gene_size AS other ON other.gene_key = other_key
    CROSS JOIN base_worth
), seen_from_gene AS (
    -- Whole thousandths add up alike in any order.
    SELECT gene_key, other_key, sum(greatest(1000 * bits, 0)::BIGINT) / 1000 AS bits FROM region GROUP BY ALL
), class_pair AS (
    SELECT in_genome1(gene_key, other_key) AS first1, in_genome2(gene_key, other_key) AS first2,
           min(bits) AS nucleotide_bits
    FROM seen_from_gene
    GROUP BY ALL
    HAVING nucleotide_bits > 0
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
