-- :has_matrix Gives false for a file that was first made before format 3.
SELECT count(*) > 0 FROM step WHERE name = 'pangenome/describe_groups';
-- :has_trees Gives false for a file that was first made in format 1.
SELECT rooted_by IS NOT NULL FROM genome_set;
-- :inputs Gives the path and the checksum of each file that was read.
SELECT path, file_sha256 FROM genome UNION SELECT genes_path, genes_sha256 FROM genome WHERE genes_path IS NOT NULL
UNION SELECT species_tree_path, NULL FROM genome_set WHERE species_tree_path IS NOT NULL;
-- :names Gives the genomes in the order of the tables' columns.
SELECT genome FROM genome ORDER BY genome;
-- :store_alleles
INSERT INTO allele SELECT allele, bases FROM new_allele;
-- :store_gene_alleles
INSERT INTO gene_allele SELECT gene_key, allele FROM new_gene_allele;
