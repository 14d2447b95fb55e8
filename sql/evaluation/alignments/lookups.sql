-- :count_runs Gives the number of distinct exact runs of the alignment $alignment_id.
SELECT count(*) FROM (SELECT DISTINCT * FROM exact_run WHERE alignment_id = $alignment_id);
-- :genomes_without_mask Gives the list of the genomes that have no lower-case letter.
SELECT coalesce(list(genome), [])
FROM genome
WHERE genome NOT IN (SELECT genome FROM sequence SEMI JOIN masked USING (sequence_id));
-- :id_for_name Gives the id under which to store the alignment $name, and whether one of that name is there already.
SELECT coalesce(max(alignment_id) FILTER (name = $name), max(alignment_id) + 1, 0),
       count(*) FILTER (name = $name) > 0
FROM alignment;
-- :insert_mask Takes a batch of lower-case intervals in new_mask, and adds them to the alignment $alignment_id.
INSERT INTO alignment_mask SELECT $alignment_id, sequence_id, start, "end" FROM new_mask;
-- :insert_runs Takes a batch of exact runs in new_run, and adds them to the alignment $alignment_id.
INSERT INTO exact_run
SELECT $alignment_id, sequence_id1, start1, sequence_id2, start2, length, if(is_reverse, '-', '+')
FROM new_run;
-- :min_length Gives the length under which neither matches nor exact runs are stored.
SELECT min_length FROM comparison;
-- :names Gives the name and the id of each stored alignment.
SELECT name, alignment_id FROM alignment ORDER BY alignment_id;
-- :record Records the name and the source of an alignment whose runs have been stored.
INSERT INTO alignment
VALUES ($alignment_id, $name, $path, $format, $sha256, $species1, $species2, $records, $records_left_out);
-- :remove Removes all that is stored of the alignment $alignment_id.
DELETE FROM exact_run WHERE alignment_id = $alignment_id;
DELETE FROM alignment_mask WHERE alignment_id = $alignment_id;
DELETE FROM alignment WHERE alignment_id = $alignment_id;
