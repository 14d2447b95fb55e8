-- Takes gene_protein and nucleotide_hit. Gives ranked_gene: the genes that can be called, ranked along the sequences, so
-- that a richer annotation on one side parts no neighbours. Also gives evidence_pair, so far with the
-- nucleotide evidence alone, and the empty called_pair and flanked_pair.
CREATE OR REPLACE TEMP TABLE ranked_gene AS
SELECT gene_key, gene.genome,
       -- The sequences lie far apart in this ranking.
       (sequence_id::BIGINT << 32) + row_number() OVER (ORDER BY gene.genome, gene_key) AS rank,
       strand = '-' AS is_reverse, protein, length,
       coalesce(copy_number, 1) <= $listed_copies AS is_listed
FROM gene LEFT JOIN gene_protein USING (gene_key)
WHERE protein NOT NULL OR gene_key IN (SELECT unnest([gene_key1, gene_key2]) FROM nucleotide_hit);

CREATE OR REPLACE TEMP TABLE evidence_pair AS
SELECT gene_key1, gene_key2, one.rank AS rank1, two.rank AS rank2, one.protein AS protein1, two.protein AS protein2,
       nucleotide_bits, 0::DOUBLE AS protein_bits, 0::DOUBLE AS uncorrected_bits, NULL::DOUBLE AS identity
FROM nucleotide_hit
JOIN ranked_gene AS one ON one.gene_key = gene_key1
JOIN ranked_gene AS two ON two.gene_key = gene_key2
WHERE nucleotide_bits >= $min_bits;

CREATE OR REPLACE TEMP TABLE called_pair (gene_key1 INTEGER, gene_key2 INTEGER, neighbours INTEGER);
CREATE OR REPLACE TEMP TABLE flanked_pair (gene_key1 INTEGER, gene_key2 INTEGER);
