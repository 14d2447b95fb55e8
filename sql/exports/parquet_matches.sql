-- Writes the chosen matches to $path, in the order of genome 1.
COPY (
    SELECT * EXCLUDE (sequence_id1, sequence_id2)
    FROM chosen_match($views, $regions1, $regions2, $shortest, $longest, $categories)
    ORDER BY sequence_id1, start1, sequence_id2, start2, length, strand
) TO $path (FORMAT parquet, COMPRESSION zstd, USE_TMP_FILE false);
