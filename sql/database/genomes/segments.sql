-- Gives the segments of the sequences from $first_id to $last_id, in the order of the joined text.
SELECT sequence_id, start, "end", text_start FROM segment
WHERE sequence_id BETWEEN $first_id AND $last_id
ORDER BY text_start;
