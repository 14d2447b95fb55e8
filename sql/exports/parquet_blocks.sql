-- Takes exported blocks, and writes them to $path.
COPY (
    SELECT id AS block_id, chrom1, start1, end1, chrom2, start2, end2, strand, nems, bases FROM exported
) TO $path (FORMAT parquet, COMPRESSION zstd, USE_TMP_FILE false);
