-- :list Gives the rows of the view nem, mum or em, in the order of genome 1.
SELECT * EXCLUDE (sequence_id1, sequence_id2)
FROM query_table($view)
WHERE length >= $min_length
ORDER BY sequence_id1, start1, sequence_id2, start2, length, strand;
-- :store Appends a classified batch to the tables of nucleotide maxmers.
INSERT INTO maxmer FROM classified_maxmer;
INSERT INTO occurrence FROM classified_occurrence;
INSERT INTO census FROM classified_census;
