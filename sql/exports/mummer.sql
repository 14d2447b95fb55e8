-- Takes exported matches; gives the number of each one's heading, and its line as `mummer -b -c -F` writes
-- it.
SELECT sequence_id2 * 2 + (strand = '-')::INTEGER,
       format('  {}  {:>8}  {:>8}  {:>8}', chrom1, start1 + 1, if(strand = '+', start2 + 1, end2), bases)
FROM exported;
