-- Gives what a finished pair was made from: its parameters, and for each genome its checksums and choices.
SELECT min_length, strands, file_sha256, coalesce(included, excluded) IS NULL AS is_whole, annotation.sha256,
       string_split(biotypes, ', ')
FROM comparison, genome LEFT JOIN annotation USING (genome)
ORDER BY genome;
