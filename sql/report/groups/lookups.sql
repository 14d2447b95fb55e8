-- :similarity Gives every two of $genomes.
SELECT genome1, genome2, shared_orthogroups, jaccard, identity FROM similarity
WHERE list_contains($genomes, genome1) AND list_contains($genomes, genome2);
-- :orthogroups Gives what the search shows of each orthogroup.
SELECT orthogroup[3:]::INTEGER, genes, genomes, left(description, 120) FROM orthogroup ORDER BY orthogroup;
