-- Takes exported matches; gives PAF lines, with genome 2 as the query and genome 1 as the target.
SELECT concat_ws(chr(9), chrom2, two.length, start2, end2, strand, chrom1, one.length, start1, end1,
                 bases, bases, 255, 'NM:i:0', 'ca:i:' || category, 'cg:Z:' || bases || 'M')
FROM exported
JOIN sequence AS one ON one.sequence_id = sequence_id1
JOIN sequence AS two ON two.sequence_id = sequence_id2
ORDER BY exported.rowid;
