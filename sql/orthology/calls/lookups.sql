-- :add_protein_hits Takes new_protein_hit, and adds to protein_hit. Bits are -log2 of how often two unrelated proteins of these
-- lengths score as well, by Karlin and Altschul's formula with the constants of gapped BLOSUM62.
INSERT INTO protein_hit
SELECT gene_key1, gene_key2, (0.267 * score - ln(0.041::DOUBLE * (length1 * length2))) / ln(2) AS bits,
       least(chained / length1, 1), least(chained / length2, 1)
FROM new_protein_hit
WHERE bits >= $least_bits;
-- :count Gives the number of calls.
SELECT count(*) FROM candidate WHERE is_called;
-- :start Gives the empty temporary tables protein_hit and chosen_pair.
CREATE OR REPLACE TEMP TABLE protein_hit (
    gene_key1 INTEGER, gene_key2 INTEGER, bits DOUBLE, coverage1 DOUBLE, coverage2 DOUBLE
);
CREATE OR REPLACE TEMP TABLE chosen_pair (gene_key1 INTEGER, gene_key2 INTEGER);
