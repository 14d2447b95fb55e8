-- Takes gene_block and layout; gives the blocks of genes in the window, the largest first.
SELECT one.origin + start1 AS x, one.origin + end1 AS x2, two.origin + start2 AS y, two.origin + end2 AS y2,
       (strand = '-')::TINYINT AS is_reverse, genes
FROM gene_block
JOIN layout AS one ON one.genome = 1 AND one.name = chrom1
JOIN layout AS two ON two.genome = 2 AND two.name = chrom2
WHERE x < $x2 AND x2 > $x AND y < $y2 AND y2 > $y
ORDER BY genes DESC, block_id;
