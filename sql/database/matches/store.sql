-- Appends a classified batch to the tables of nucleotide maxmers.
INSERT INTO maxmer FROM classified_maxmer ORDER BY maxmer_id;
INSERT INTO occurrence SELECT * EXCLUDE (is_palindrome, is_super, row) FROM classified_occurrence ORDER BY row;
INSERT INTO census FROM found_census;
