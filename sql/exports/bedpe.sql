-- Takes exported; gives BEDPE lines. A match has its category in an eleventh column.
SELECT concat_ws(chr(9), chrom1, start1, end1, chrom2, start2, end2, id, bases, '+', strand, category)
FROM exported;
