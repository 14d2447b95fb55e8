-- Takes new_protein, which is in order. Replaces the proteins, and empties the tables of their matches.
DELETE FROM protein;
DELETE FROM protein_maxmer;
DELETE FROM protein_occurrence;
DELETE FROM protein_census;
INSERT INTO protein BY NAME FROM new_protein;

DROP TABLE IF EXISTS stated_protein_id;
DROP TABLE IF EXISTS longest_cds;
