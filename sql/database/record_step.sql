-- Notes that a step was applied.
INSERT INTO step VALUES ($name, $sha256, $tool_version, $applied_at, $seconds);
