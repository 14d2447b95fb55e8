-- Takes the stored calls, their coverage and their families. Fills call_confidence.
DELETE FROM call_confidence;
INSERT INTO call_confidence
WITH described AS (
    SELECT gene_key1, gene_key2, ortholog.neighbours,
           greatest(runner_up1, runner_up2) / score AS runner_up_share,
           greatest(protein_bits, nucleotide_bits) < $clear_bits AS is_faint,
           least(coverage1, coverage2) < $whole_coverage AS is_partial,
           greatest(family1.copies, family2.copies) > 1 AS has_copies
    FROM ortholog
    LEFT JOIN co_ortholog AS family1 ON family1.gene_key = gene_key1
    LEFT JOIN co_ortholog AS family2 ON family2.gene_key = gene_key2
)
SELECT gene_key1, gene_key2,
       CASE WHEN runner_up_share > $tied_runner_up THEN 'low'
            WHEN is_faint AND neighbours = 0 THEN 'low'
            WHEN runner_up_share > $close_runner_up OR has_copies OR is_faint THEN 'medium'
            WHEN is_partial AND neighbours < $enough_neighbours THEN 'medium'
            ELSE 'high' END AS confidence
FROM described
ORDER BY gene_key1;
