-- Gives the number of distinct exact runs of the alignment $alignment_id.
SELECT count(*) FROM (SELECT DISTINCT * FROM exact_run WHERE alignment_id = $alignment_id);
