-- Takes a batch of lower-case intervals in new_mask, and adds them to the alignment $alignment_id.
INSERT INTO alignment_mask SELECT $alignment_id, sequence_id, start, "end" FROM new_mask;
