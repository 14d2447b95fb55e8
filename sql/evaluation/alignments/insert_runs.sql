-- Takes a batch of exact runs in new_run, and adds them to the alignment $alignment_id.
INSERT INTO exact_run
SELECT $alignment_id, sequence_id1, start1, sequence_id2, start2, length, if(is_reverse, '-', '+')
FROM new_run;
