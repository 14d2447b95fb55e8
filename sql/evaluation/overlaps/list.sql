-- Takes nem_interval. Gives each nem with its class, in the order of genome 1.
SELECT nem.* EXCLUDE (sequence_id1, sequence_id2), overlap
FROM nem
JOIN nem_interval AS one ON one.sequence_id = sequence_id1 AND one.start = start1
JOIN nem_interval AS two ON two.sequence_id = sequence_id2 AND two.start = start2
JOIN overlap_class ON overlap_class.rank = greatest(one.rank, two.rank)
ORDER BY sequence_id1, start1, sequence_id2, start2, strand;
