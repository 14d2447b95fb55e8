-- :inputs Gives the path and the checksum of each file that was read.
SELECT path, file_sha256 FROM genome UNION SELECT genes_path, genes_sha256 FROM genome WHERE genes_path IS NOT NULL;
-- :names Gives the genomes in the order of the tables' columns.
SELECT genome FROM genome ORDER BY genome;
-- :summary Gives one row of counts.
SELECT (SELECT count(*) FROM genome) AS genomes, genes.*, orthogroups.*
FROM (SELECT count(*) AS genes, count(*) - count(orthogroup) AS unassigned, count(DISTINCT lineal_group) AS lineal_groups
      FROM gene) AS genes,
     (SELECT count(*) AS orthogroups, count(*) FILTER (is_core) AS core, count(*) FILTER (is_single_copy) AS single_copy
      FROM orthogroup) AS orthogroups;
