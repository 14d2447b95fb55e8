-- Takes new_protein_hit, and adds to protein_hit. Bits are -log2 of how often two unrelated proteins of these
-- lengths score as well, by Karlin and Altschul's formula with the constants of gapped BLOSUM62.
INSERT INTO protein_hit
SELECT gene_key1, gene_key2, (0.267 * score - ln(0.041::DOUBLE * (length1 * length2))) / ln(2) AS bits,
       least(chained / length1, 1), least(chained / length2, 1)
FROM new_protein_hit
WHERE bits >= $least_bits;
