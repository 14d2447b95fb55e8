-- :largest_genome Gives the most genes that a genome has.
SELECT max(genes) FROM (SELECT count(*) AS genes FROM gene GROUP BY genome);
-- :list_of_groups Gives the staged blocks with their genomes, in the order in which they were added.
FROM gene_block ORDER BY rowid;
-- :list_of_pair Gives the staged blocks of a pair's database, in the order of genome 1.
SELECT * EXCLUDE (genome1, genome2) FROM gene_block ORDER BY block_id;
-- :unplaced_of_groups Gives the genomes of which no gene has a position.
SELECT genome FROM gene GROUP BY genome HAVING count(chrom) = 0 ORDER BY genome;
-- :unplaced_of_pair Gives the same for a pair, where such a gene lies on a sequence that is named after it.
SELECT gene.genome::VARCHAR FROM gene JOIN sequence USING (sequence_id)
GROUP BY gene.genome HAVING bool_and(sequence.name = gene_id) ORDER BY ALL;
