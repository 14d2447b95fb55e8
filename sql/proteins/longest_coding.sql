-- Takes coding_piece. Gives the pieces of each gene's longest CDS, genome 1 first, in the order of translation.
WITH longest AS (
    SELECT gene_key, transcript
    FROM coding_piece
    GROUP BY gene_key, transcript
    QUALIFY row_number() OVER (PARTITION BY gene_key ORDER BY sum("end" - start) DESC, transcript) = 1
)
SELECT gene_key, sequence_id, start, "end", strand = '-'::strand AS is_reverse, phase,
       coalesce(genetic_code, 1) AS genetic_code
FROM coding_piece
SEMI JOIN longest USING (gene_key, transcript)
JOIN (SELECT gene_key, genome FROM gene) USING (gene_key)
ORDER BY genome, gene_key, piece;
