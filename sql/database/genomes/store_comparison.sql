-- Records the parameters.
INSERT INTO comparison VALUES ($format_version, $tool_version, $created_at, $min_length, $keep, $strands, $engine);
