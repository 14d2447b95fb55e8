-- Gives what a finished pair was made from: its parameters, and for each genome its checksums and choices.
SELECT min_length, strands, file_sha256, len(included) + len(excluded) = 0 AS is_whole, annotation.sha256, biotypes
FROM comparison, genome LEFT JOIN annotation USING (genome)
ORDER BY genome;
