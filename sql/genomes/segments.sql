-- Gives the segments in the order of the joined text.
SELECT sequence_id, start, "end", text_start FROM segment ORDER BY text_start;
