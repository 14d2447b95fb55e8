-- Takes gene. Gives drawn_gene: the genes of $genomes that have positions, each with the place of its genome
-- in that list, the number of its sequence among those of all these genomes, and its rank along the sequence.
-- Then gives those sequences in the order of their numbers. All count from 0.
CREATE OR REPLACE TEMP TABLE drawn_gene AS
SELECT gene_key, lineal_group, chrom, "row",
       dense_rank() OVER (ORDER BY "row", chrom) - 1 AS sequence,
       row_number() OVER (PARTITION BY "row", chrom ORDER BY start, "end", gene_key) - 1 AS rank
FROM gene JOIN (SELECT unnest($genomes) AS genome, unnest(range(len($genomes))) AS "row") USING (genome)
WHERE chrom IS NOT NULL;

SELECT "row", chrom, count(*) AS genes FROM drawn_gene GROUP BY sequence, "row", chrom ORDER BY sequence;
