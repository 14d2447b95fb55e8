-- :largest_genome Gives the most genes that a genome has.
SELECT max(genes) FROM (SELECT count(*) AS genes FROM gene GROUP BY genome);
-- :list_of_groups Gives the staged blocks with their genomes, in the order in which they were added.
FROM gene_block ORDER BY rowid;
-- :list_of_pair Gives the staged blocks of a pair's database, in the order of genome 1.
SELECT * EXCLUDE (genome1, genome2) FROM gene_block ORDER BY block_id;
-- :unplaced_genomes Gives the genomes of which no gene has a position, in a database of either kind.
SELECT genome::VARCHAR FROM gene GROUP BY genome HAVING coalesce(max("end"), 0) = 0 ORDER BY genome;
