-- Takes gene_row, and `dot` from report/genes/pairs. Gives the same pairs by their genes' rows, which pack smaller.
SELECT one."row" AS gene1, two."row" AS gene2, is_reverse, synteny
FROM dot
JOIN gene_row AS one ON one.gene_key = gene_key1
JOIN gene_row AS two ON two.gene_key = gene_key2
ORDER BY synteny = 2 DESC, gene1, gene2;
