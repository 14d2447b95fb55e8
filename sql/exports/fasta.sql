-- Takes exported matches; gives the interval of each in genome 1, and its FASTA header.
SELECT sequence_id1, start1, end1,
       concat('>', chrom1, ':', start1, '-', end1, '|', chrom2, ':', start2, '-', end2, '|', strand,
              ' category=', category, ' maxmer_id=', id)
FROM exported;
