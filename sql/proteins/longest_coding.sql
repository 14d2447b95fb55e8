-- Takes coding_piece and longest_cds. Gives the pieces of those, genome 1 first, in the order of translation.
SELECT gene_key, sequence_id, start, "end", strand = '-'::strand AS is_reverse, phase,
       coalesce(genetic_code, 1) AS genetic_code
FROM coding_piece
SEMI JOIN longest_cds USING (gene_key, transcript)
JOIN (SELECT gene_key, genome FROM gene) USING (gene_key)
ORDER BY genome, gene_key, piece;
