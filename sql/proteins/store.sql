-- Appends a classified batch to the tables of amino-acid maxmers, whose sequences are the genes.
INSERT INTO protein_maxmer SELECT * EXCLUDE (is_palindrome) FROM classified_maxmer ORDER BY maxmer_id;
INSERT INTO protein_occurrence
SELECT maxmer_id, genome, sequence_id, start, length, left_letter, right_letter, class
FROM classified_occurrence ORDER BY row;
INSERT INTO protein_census FROM found_census;
