-- Takes new_alignment, and adds it to protein_pair from both sides.
INSERT INTO protein_pair
WITH measured AS (
    SELECT *,
           identical / greatest(end1 - start1 + end2 - start2 - columns, 1) AS identity,
           (end1 - start1) / length1 AS coverage1,
           (end2 - start2) / length2 AS coverage2
    FROM new_alignment
    WHERE score > 0 OR NOT is_doubtful::BOOLEAN  -- a pair that the prefilter dropped may yet be wanted in full
)
SELECT query, target, score, bit_score, bits, uncorrected_bits, identity, start1, end1, start2, end2, coverage1, coverage2
FROM measured
UNION ALL
SELECT target, query, score, bit_score, bits, uncorrected_bits, identity, start2, end2, start1, end1, coverage2, coverage1
FROM measured
WHERE query <> target;
