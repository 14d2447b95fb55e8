-- :bases Gives a range of the joined text.
SELECT chunk, bits FROM bases WHERE chunk >= $first AND chunk < $stop;
-- :names Gives the names of the two genomes.
SELECT name FROM genome ORDER BY genome;
-- :segments Gives the segments of the sequences from $first_id to $last_id, in the order of the joined text.
SELECT sequence_id, start, "end", text_start FROM segment
WHERE sequence_id BETWEEN $first_id AND $last_id
ORDER BY text_start;
-- :sequences Gives the sequences of both genomes.
SELECT genome, name, length, description, sequence_id FROM sequence ORDER BY sequence_id;
-- :store_bases Takes a range of the joined text as new_bases.
INSERT INTO bases SELECT chunk, bits FROM new_bases;
-- :store_comparison Records the parameters.
INSERT INTO comparison VALUES ($format_version, $tool_version, $created_at, $min_length, $keep, $strands, $engine);
