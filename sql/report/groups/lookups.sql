-- :similarity Gives every two of $genomes.
SELECT genome1, genome2, shared_orthogroups, jaccard, identity FROM similarity
WHERE list_contains($genomes, genome1) AND list_contains($genomes, genome2);
-- :count_orthogroups Gives the columns of the matrix.
SELECT count(*) FROM orthogroup;
-- :find_orthogroup Gives $orthogroup, in any case, with its name and description.
SELECT orthogroup, name, description FROM orthogroup WHERE orthogroup = upper($orthogroup);
-- :orthogroups_of_asked Takes asked_gene. Gives the same for the orthogroups of those genes.
SELECT orthogroup, name, description FROM orthogroup
WHERE orthogroup IN (SELECT orthogroup FROM gene SEMI JOIN asked_gene USING (gene_key)) ORDER BY orthogroup;
-- :labels Gives each orthogroup's name, or else its id, in the order of the ids.
SELECT coalesce(name, orthogroup) FROM orthogroup ORDER BY orthogroup;
