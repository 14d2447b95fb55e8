-- Takes scored_pair and called_pair, and fills the tables candidate and protein_alignment.
DELETE FROM candidate;
INSERT INTO candidate
WITH top1 AS (SELECT gene_key1, max(score, 2) AS scores FROM scored_pair GROUP BY ALL),
     top2 AS (SELECT gene_key2, max(score, 2) AS scores FROM scored_pair GROUP BY ALL)
SELECT gene_key1, gene_key2, round(score, 2), round(nucleotide_bits, 1), round(protein_bits, 1), scored_pair.neighbours,
       concat_ws('+', if(nucleotide_bits >= $min_bits, 'nucleotide', NULL),
                      if(protein_bits > 0, 'protein', NULL),
                      if(scored_pair.neighbours > 0, 'neighbours', NULL)) AS evidence,
       round(coverage1, 4), round(coverage2, 4),
       round(runner_up(score, top1.scores), 2), round(runner_up(score, top2.scores), 2),
       is_eligible, called_pair.gene_key1 NOT NULL AS is_called
FROM scored_pair
JOIN top1 USING (gene_key1)
JOIN top2 USING (gene_key2)
LEFT JOIN called_pair USING (gene_key1, gene_key2)
ORDER BY gene_key1, gene_key2;

DELETE FROM protein_alignment;
INSERT INTO protein_alignment
WITH proteome2 AS (SELECT sum(length) AS residues FROM gene_protein WHERE genome = 2)
SELECT gene_key1, gene_key2, raw_score, round(identity, 4), start1, end1, start2, end2, round(bit_score, 1),
       protein1.length * proteome2.residues * pow(2, -bit_score) AS evalue
FROM scored_pair
JOIN gene_protein AS protein1 ON protein1.gene_key = gene_key1
CROSS JOIN proteome2
WHERE raw_score NOT NULL
ORDER BY gene_key1, gene_key2;
