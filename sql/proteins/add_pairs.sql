-- Takes new_alignment, and adds to protein_pair. Bits are -log2 of how often two unrelated proteins of these lengths
-- score as well, by Karlin and Altschul's formula with the constants of gapped BLOSUM62.
INSERT INTO protein_pair
WITH scored AS (
    SELECT *, (0.267 * score - ln(0.041::DOUBLE * (length1 * length2))) / ln(2) AS bits,
           bits + 0.267 * (plain_score - score) / ln(2) AS plain_bits,
           identical / greatest(end1 - start1 + end2 - start2 - columns, 1) AS identity,
           (end1 - start1) / length1 AS coverage1, (end2 - start2) / length2 AS coverage2
    FROM new_alignment
    WHERE score > 0 OR NOT is_doubtful::BOOLEAN  -- a pair that failed its trial may yet be wanted in full
)
SELECT query, target, score, bits, plain_bits, identity, start1, end1, start2, end2, coverage1, coverage2 FROM scored
UNION ALL
SELECT target, query, score, bits, plain_bits, identity, start2, end2, start1, end1, coverage2, coverage1 FROM scored
WHERE query <> target;
