-- Takes sequence.
-- Gives ranges of sequence ids, first and last, that hold about $bases bases each.
SELECT min(sequence_id), max(sequence_id)
FROM (SELECT sequence_id, (sum(length) OVER (ORDER BY sequence_id) - length) // $bases AS batch FROM sequence)
GROUP BY batch
ORDER BY batch;
