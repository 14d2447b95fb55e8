-- :earlier_genomes Gives the name and the digest of each genome, by name.
SELECT genome, content_sha256 FROM genome ORDER BY genome;
-- :unused_numbers Gives the first numbers that no run has used.
SELECT next_orthogroup, next_lineal_group FROM genome_set;
