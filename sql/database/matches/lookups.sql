-- :list Gives the rows of the view nem, mum or em, in the order of genome 1.
SELECT * EXCLUDE (sequence_id1, sequence_id2)
FROM query_table($view)
WHERE length >= $min_length
ORDER BY sequence_id1, start1, sequence_id2, start2, length, strand;
-- :store Appends a classified batch to the tables of nucleotide maxmers.
INSERT INTO maxmer FROM classified_maxmer ORDER BY maxmer_id;
INSERT INTO occurrence SELECT * EXCLUDE (is_palindrome, is_super, row) FROM classified_occurrence ORDER BY row;
INSERT INTO census FROM found_census;
