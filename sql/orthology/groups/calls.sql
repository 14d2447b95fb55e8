-- Gives the calls of one pair. An id may recur, as on X and Y, so genes go by their ranks in their genomes too.
SELECT gene_key1 // 2 AS rank1, gene1, gene_key2 // 2 AS rank2, gene2 FROM ortholog;
