-- Takes exported; gives BED6 lines on genome $genome, each named after its interval in the other genome.
SELECT concat_ws(chr(9),
                 if($genome = 1, concat_ws(chr(9), chrom1, start1, end1, concat(chrom2, ':', start2, '-', end2)),
                                 concat_ws(chr(9), chrom2, start2, end2, concat(chrom1, ':', start1, '-', end1))),
                 least(bases, 1000), strand)
FROM exported;
