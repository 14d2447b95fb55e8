-- Takes a classified batch, and appends it to the tables of amino-acid maxmers, whose sequences are the genes.
INSERT INTO protein_maxmer SELECT * EXCLUDE (is_palindrome) FROM classified_maxmer;

INSERT INTO protein_occurrence
SELECT maxmer_id, genome, sequence_id, start, length, left_letter, right_letter, class FROM classified_occurrence;

INSERT INTO protein_census FROM classified_census;
