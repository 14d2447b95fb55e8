-- How the results of a file were made, whether it holds a pair or groups.
CREATE TABLE step (
    name VARCHAR NOT NULL,
    sha256 VARCHAR NOT NULL,
    tool_version VARCHAR NOT NULL,
    applied_at TIMESTAMP NOT NULL,
    seconds DOUBLE NOT NULL,
    method_sha256 VARCHAR
);
COMMENT ON TABLE step IS 'The SQL files that were applied to this database, in order';
COMMENT ON COLUMN step.name IS 'The path below sql/, without its ending';
COMMENT ON COLUMN step.sha256 IS 'SHA-256 of the SQL text';
COMMENT ON COLUMN step.tool_version IS 'The orthoduck release that applied it';
COMMENT ON COLUMN step.applied_at IS 'When, in UTC';
COMMENT ON COLUMN step.seconds IS 'Its running time, summed over batches';
COMMENT ON COLUMN step.method_sha256 IS 'SHA-256 of all parameters and all SQL of the release that applied it; NULL if that did not record it';
