-- Takes one genome as new_sequence, new_segment and new_masked, whose sequences count from 0.
INSERT INTO genome VALUES ($genome, $name, $path, $file_sha256, $sequence_sha256,
    nullif(array_to_string($included::VARCHAR[], ', '), ''),
    nullif(array_to_string($excluded::VARCHAR[], ', '), ''));
INSERT INTO sequence SELECT sequence + $first_id, $genome, name, description, length FROM new_sequence;
INSERT INTO segment SELECT sequence + $first_id, start, "end", text_start FROM new_segment;
INSERT INTO masked SELECT sequence + $first_id, start, "end" FROM new_masked;
