-- Takes the stored calls with their coverage and their families, and displaced_call and call_risk. Fills call_confidence.
DELETE FROM call_confidence;
INSERT INTO call_confidence
WITH cds AS (
    -- A gene without a protein has no coding intron. Those of a proteome's gene are unknown.
    SELECT gene_key, if(any_value(protein) IS NULL, 0, max(piece)) AS introns
    FROM gene LEFT JOIN gene_protein USING (gene_key) LEFT JOIN coding_piece USING (gene_key)
    GROUP BY gene_key
), call AS (
    SELECT ortholog.*, displaced_call.gene_key1 NOT NULL AS is_beside_hole,
           greatest(displaced_call.paralog_chance, call_risk.paralog_chance, 0) AS paralog_chance
    FROM ortholog
    LEFT JOIN displaced_call USING (gene_key1, gene_key2)
    LEFT JOIN call_risk USING (gene_key1)
), described AS (
    SELECT gene_key1, gene_key2, call.neighbours, is_beside_hole, paralog_chance,
           greatest(runner_up1, runner_up2) / score AS runner_up_share,
           greatest(protein_bits, nucleotide_bits) < $clear_bits AS is_faint,
           least(coverage1, coverage2) < $whole_coverage AS is_partial,
           greatest(family1.copies, family2.copies) > 1 AS has_copies,
           -- NCBI's biotypes do not tell a processed pseudogene from another, so all count.
           regexp_matches(concat_ws(' ', one.biotype, two.biotype), '(?i)pseudo|retro') AS is_pseudogene,
           -- A retrocopy has lost its introns and its neighbours, whatever its annotation calls it.
           least(cds1.introns, cds2.introns) = 0 AND greatest(cds1.introns, cds2.introns) >= $min_lost_introns
               AND call.neighbours < $enough_neighbours AS is_retrocopy
    FROM call
    JOIN gene AS one ON one.gene_key = gene_key1
    JOIN gene AS two ON two.gene_key = gene_key2
    JOIN cds AS cds1 ON cds1.gene_key = gene_key1
    JOIN cds AS cds2 ON cds2.gene_key = gene_key2
    LEFT JOIN co_ortholog AS family1 ON family1.gene_key = gene_key1
    LEFT JOIN co_ortholog AS family2 ON family2.gene_key = gene_key2
)
SELECT gene_key1, gene_key2,
       CASE WHEN runner_up_share > $tied_runner_up OR paralog_chance >= $low_paralog_chance THEN 'low'
            WHEN is_faint AND neighbours = 0 THEN 'low'
            WHEN runner_up_share > $close_runner_up OR has_copies OR is_faint THEN 'medium'
            WHEN is_partial AND neighbours < $enough_neighbours THEN 'medium'
            WHEN is_beside_hole OR paralog_chance >= $medium_paralog_chance THEN 'medium'
            WHEN is_pseudogene OR is_retrocopy THEN 'medium'
            ELSE 'high' END AS confidence
FROM described
ORDER BY gene_key1;
