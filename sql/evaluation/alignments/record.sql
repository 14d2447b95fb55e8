-- Records the name and the source of an alignment whose runs have been stored.
INSERT INTO alignment
VALUES ($alignment_id, $name, $path, $format, $sha256, $species1, $species2, $records, $records_left_out);
