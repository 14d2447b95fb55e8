-- :take_genes Takes given_gene. Gives as much of the table gene as the calls read.
INSERT INTO gene BY NAME
SELECT gene_key, gene_key % 2 + 1 AS genome, '' AS gene_id, 2 * sequence + gene_key % 2 AS sequence_id, start, "end",
       CASE strand WHEN 1 THEN '+' WHEN -1 THEN '-' END AS strand
FROM given_gene;
INSERT INTO protein SELECT gene_key, letters, 1, false, false, false, NULL FROM given_gene;
-- :shared_words Takes sketch. Gives the words that each two genomes share.
SELECT one.genome, two.genome, count(*) FROM sketch AS one JOIN sketch AS two USING (word) WHERE one.genome < two.genome GROUP BY ALL;
-- :representatives Gives one gene of each cluster, which is the one that names it.
SELECT DISTINCT cluster AS gene FROM tip ORDER BY 1;
-- :keep_lineal Takes the clusters so far as the lineal groups.
UPDATE tip SET lineal = cluster;
