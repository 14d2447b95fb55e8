-- Takes matched_region. Gives nucleotide_hit: the evidence of the nucleotide nems for each pair of genes, in bits.

-- What one matching base is worth, given the genomes' shares of G and C: the two bases whose bits differ.
CREATE OR REPLACE TEMP TABLE base_worth AS
WITH counted AS (
    SELECT chunk * 32 >= (SELECT sum("end" - start) FROM segment JOIN sequence USING (sequence_id) WHERE genome = 1)
               AS is_genome2,
           avg(bit_count(xor(bits, bits >> 1) & '0x5555555555555555'::BIGINT)) / 32 AS gc
    FROM bases
    GROUP BY ALL
)
SELECT -log2(greatest(min(gc) * max(gc) + (1 - min(gc)) * (1 - max(gc)), 0.5) / 2) AS bits_per_base FROM counted;

CREATE OR REPLACE TEMP TABLE nucleotide_hit AS
WITH gene_size AS (
    SELECT gene_key, log2("end" - start) AS size_bits FROM gene
), seen_from_gene AS (
    -- A region earns its length, less the choice of its place in either gene (and 3 bits for strand and margin).
    -- Whole thousandths add up alike in any order.
    SELECT region.gene_key, other_key,
           sum(greatest(1000 * (length * bits_per_base - (own.size_bits + other.size_bits) - 3), 0)::BIGINT) / 1000
               AS bits
    FROM matched_region AS region
    JOIN gene_size AS own ON own.gene_key = region.gene_key
    JOIN gene_size AS other ON other.gene_key = other_key
    CROSS JOIN base_worth
    GROUP BY ALL
), class_pair AS (
    SELECT if(gene_key % 2 = 0, gene_key, other_key) AS first1,
           if(gene_key % 2 = 0, other_key, gene_key) AS first2, min(bits) AS nucleotide_bits
    FROM seen_from_gene
    GROUP BY ALL
    HAVING nucleotide_bits > 0
), member AS (
    -- Each gene meets only the first 4 of a class of identical genes, so that thousands of copies stay linear.
    SELECT gene_key, first_key, row_number() OVER (PARTITION BY first_key ORDER BY gene_key) <= 4 AS is_early
    FROM (SELECT gene_key, coalesce(first_key, gene_key) AS first_key FROM gene LEFT JOIN identical_gene USING (gene_key))
)
SELECT one.gene_key AS gene_key1, two.gene_key AS gene_key2, nucleotide_bits
FROM class_pair JOIN member AS one ON one.first_key = first1 JOIN member AS two ON two.first_key = first2 AND two.is_early
UNION ALL
SELECT one.gene_key, two.gene_key, nucleotide_bits
FROM class_pair
JOIN member AS one ON one.first_key = first1 AND one.is_early
JOIN member AS two ON two.first_key = first2 AND NOT two.is_early;
