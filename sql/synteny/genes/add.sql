-- Takes anchored_pair, locus_gene and chained_genomes, and adds their blocks to gene_block and gene_block_pair.
CREATE OR REPLACE TEMP TABLE numbered_block AS
SELECT one.genome_pair, chain_id, piece,
       row_number() OVER (PARTITION BY one.genome_pair ORDER BY min((member1, member2))) - 1 AS block_id,
       any_value(one.chrom) AS chrom1, min(one.start) AS start1, max(one."end") AS end1,
       any_value(two.chrom) AS chrom2, min(two.start) AS start2, max(two."end") AS end2,
       if(is_reverse, '-', '+') AS strand, count(*) AS genes
FROM anchored_pair JOIN locus_gene AS one ON one.member = member1 JOIN locus_gene AS two ON two.member = member2
GROUP BY one.genome_pair, chain_id, piece, is_reverse;

INSERT INTO gene_block
SELECT genome1, genome2, block_id, chrom1, start1, end1, chrom2, start2, end2, strand, genes
FROM numbered_block JOIN chained_genomes USING (genome_pair)
ORDER BY genome_pair, block_id;

INSERT INTO gene_block_pair
SELECT genome1, genome2, block_id, one.gene_key, two.gene_key
FROM anchored_pair
JOIN (FROM numbered_block JOIN chained_genomes USING (genome_pair)) AS numbered USING (chain_id, piece)
JOIN locus_gene AS one ON one.member = member1
JOIN locus_gene AS two ON two.member = member2
ORDER BY member1, member2;
