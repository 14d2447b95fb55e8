-- Takes the view nem. Gives the nems on the sequences $first to $last of genome 1 as anchors, in the order in
-- which they are chained: by pair of sequences and strand, and then by start.
SELECT sequence_id1, sequence_id2, strand = '-' AS is_reverse, start1, start2, length, maxmer_id
FROM nem
WHERE sequence_id1 BETWEEN $first AND $last
ORDER BY sequence_id1, sequence_id2, is_reverse, start1, start2;
