-- Removes all that is stored of the alignment $alignment_id.
DELETE FROM exact_run WHERE alignment_id = $alignment_id;
DELETE FROM alignment_mask WHERE alignment_id = $alignment_id;
DELETE FROM alignment WHERE alignment_id = $alignment_id;
