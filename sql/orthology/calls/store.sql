-- Takes supported_pair and chosen_pair, and fills the tables candidate and protein_alignment.
DELETE FROM protein_alignment;
DELETE FROM candidate;
INSERT INTO candidate
WITH top1 AS (SELECT gene_key1, max(score, 2) AS scores FROM supported_pair GROUP BY ALL),
     top2 AS (SELECT gene_key2, max(score, 2) AS scores FROM supported_pair GROUP BY ALL)
SELECT gene_key1, gene_key2, round(score, 2), round(nucleotide_bits, 1), round(protein_bits, 1), neighbours,
       concat_ws('+', if(nucleotide_bits >= $least_bits, 'nucleotide', NULL), if(protein_bits > 0, 'protein', NULL),
                 if(neighbours > 0, 'neighbours', NULL)),
       round(coverage1, 4), round(coverage2, 4),
       round(if(score = top1.scores[1], coalesce(top1.scores[2], 0), top1.scores[1]), 2),
       round(if(score = top2.scores[1], coalesce(top2.scores[2], 0), top2.scores[1]), 2),
       is_eligible, chosen_pair.gene_key1 IS NOT NULL
FROM supported_pair
JOIN top1 USING (gene_key1)
JOIN top2 USING (gene_key2)
LEFT JOIN (SELECT gene_key1, gene_key2 FROM chosen_pair) AS chosen_pair USING (gene_key1, gene_key2)
ORDER BY gene_key1, gene_key2;

INSERT INTO protein_alignment
SELECT gene_key1, gene_key2, alignment_score, round(identity, 4), start1, end1, start2, end2
FROM supported_pair WHERE alignment_score NOT NULL
ORDER BY gene_key1, gene_key2;
