-- Takes exported_call and placed_gene; gives each pair with the places and descriptions of its genes.
SELECT exported_call.* EXCLUDE (gene_key1, gene_key2),
       one.chrom AS chrom1, one.start AS start1, one."end" AS end1, one.strand AS strand1,
       two.chrom AS chrom2, two.start AS start2, two."end" AS end2, two.strand AS strand2,
       one.description AS description1, two.description AS description2
FROM exported_call
JOIN placed_gene AS one ON one.gene_key = gene_key1
JOIN placed_gene AS two ON two.gene_key = gene_key2
ORDER BY gene_key1, gene_key2;
