-- Takes matched_region and protein_hit. Gives weighed_pair: the gene pairs that have any evidence beyond chance,
-- and gene_place: their genes, numbered along the sequences.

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

CREATE OR REPLACE TEMP TABLE weighed_pair AS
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
), nucleotide_hit AS (
    SELECT if(gene_key % 2 = 0, gene_key, other_key) AS gene_key1,
           if(gene_key % 2 = 0, other_key, gene_key) AS gene_key2, min(bits) AS bits
    FROM seen_from_gene
    GROUP BY ALL
), chance AS (
    SELECT greatest(log2(count_if(genome = 1) * count_if(genome = 2) / $chance_calls), $least_bits) AS floor FROM gene
)
SELECT gene_key1, gene_key2, coalesce(nucleotide_hit.bits, 0) AS nucleotide_bits,
       coalesce(protein_hit.bits, 0) AS protein_bits, coverage1, coverage2,
       protein_bits + $nucleotide_weight * nucleotide_bits AS weight,
       greatest(nucleotide_bits, protein_bits) >= (SELECT floor FROM chance) AS is_above_floor,
       greatest(nucleotide_bits, protein_bits) AS best_bits
FROM nucleotide_hit FULL JOIN protein_hit USING (gene_key1, gene_key2)
WHERE best_bits >= $least_bits;

-- Genes with no evidence at all are passed over, so a richer annotation on one side parts no neighbours.
-- The sequences lie far apart in this numbering.
CREATE OR REPLACE TEMP TABLE gene_place AS
SELECT gene_key, (sequence_id::BIGINT << 32) + row_number() OVER (ORDER BY genome, gene_key) AS place
FROM gene
WHERE gene_key IN (SELECT gene_key1 FROM weighed_pair UNION ALL SELECT gene_key2 FROM weighed_pair);
