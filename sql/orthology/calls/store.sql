-- Takes scored_pair and called_pair, and fills the tables candidate and protein_alignment. The view aligned_pair joins
-- each pair that has protein evidence to its alignment.
CREATE OR REPLACE TEMP VIEW aligned_pair AS
SELECT gene_key1, gene_key2, protein_pair.*
FROM evidence_pair JOIN protein_pair ON protein = protein1 AND other_protein = protein2
WHERE evidence_pair.identity NOT NULL;

DELETE FROM protein_alignment;
INSERT INTO protein_alignment
WITH proteome2 AS (SELECT sum(length)::BIGINT AS residues FROM gene_protein WHERE genome = 2)
SELECT gene_key1, gene_key2, raw_score, round(identity, 4), start, "end", other_start, other_end, round(bit_score, 1),
       own.length * proteome2.residues * pow(2, -bit_score) AS evalue
FROM aligned_pair
JOIN gene_protein AS own ON own.gene_key = gene_key1
CROSS JOIN proteome2
ORDER BY gene_key1, gene_key2;

DELETE FROM candidate;
INSERT INTO candidate
WITH top1 AS (SELECT gene_key1, max(score, 2) AS scores FROM scored_pair GROUP BY ALL),
     top2 AS (SELECT gene_key2, max(score, 2) AS scores FROM scored_pair GROUP BY ALL)
SELECT gene_key1, gene_key2, round(score, 2), round(nucleotide_bits, 1), round(coalesce(bits, 0), 1),
       scored_pair.neighbours,
       concat_ws('+', if(nucleotide_bits >= $min_bits, 'nucleotide', NULL),
                      if(bits > 0, 'protein', NULL),
                      if(scored_pair.neighbours > 0, 'neighbours', NULL)) AS evidence,
       round(coverage, 4), round(other_coverage, 4),
       round(runner_up(score, top1.scores), 2), round(runner_up(score, top2.scores), 2),
       is_eligible, called_pair.gene_key1 NOT NULL AS is_called
FROM scored_pair
JOIN top1 USING (gene_key1)
JOIN top2 USING (gene_key2)
LEFT JOIN aligned_pair USING (gene_key1, gene_key2)
LEFT JOIN called_pair USING (gene_key1, gene_key2)
ORDER BY gene_key1, gene_key2;
