-- What made this file: the format, the options and the inputs.
-- Choices are text, since DuckDB 1.0 cannot read a column of empty lists that DuckDB 2 wrote.
CREATE TABLE comparison (
    format_version INTEGER NOT NULL,
    tool_version VARCHAR NOT NULL,
    created_at TIMESTAMP NOT NULL,
    min_length BIGINT NOT NULL,
    keep VARCHAR NOT NULL,
    strands VARCHAR NOT NULL,
    engine VARCHAR NOT NULL
);
COMMENT ON TABLE comparison IS 'One row: the format of this orthoduck file and the parameters of the comparison';
COMMENT ON COLUMN comparison.format_version IS 'Version of the tables and views, counted apart from the tool';
COMMENT ON COLUMN comparison.tool_version IS 'The orthoduck release that wrote the file';
COMMENT ON COLUMN comparison.created_at IS 'When, in UTC';
COMMENT ON COLUMN comparison.min_length IS 'The shortest match searched for';
COMMENT ON COLUMN comparison.keep IS 'Which occurrences are listed: nem, non-nested or all';
COMMENT ON COLUMN comparison.strands IS 'both or forward';
COMMENT ON COLUMN comparison.engine IS 'partitioned or suffix-array; only maxmer ids depend on it';

CREATE TABLE genome (
    genome TINYINT NOT NULL,
    name VARCHAR NOT NULL,
    path VARCHAR NOT NULL,
    file_sha256 VARCHAR,
    sequence_sha256 VARCHAR NOT NULL,
    included VARCHAR,
    excluded VARCHAR
);
COMMENT ON TABLE genome IS 'The two input genomes';
COMMENT ON COLUMN genome.genome IS '1 or 2';
COMMENT ON COLUMN genome.name IS 'The file name without its folder and format endings';
COMMENT ON COLUMN genome.path IS 'The path as it was given';
COMMENT ON COLUMN genome.file_sha256 IS 'SHA-256 of the file as stored; NULL if only chosen sequences were read';
COMMENT ON COLUMN genome.sequence_sha256 IS 'SHA-256 of the names, bases and masking read, whatever the file format';
COMMENT ON COLUMN genome.included IS 'Names or patterns of the chosen sequences, joined by a comma and a space; NULL for all';
COMMENT ON COLUMN genome.excluded IS 'Names or patterns of the sequences left out, likewise; NULL for none';
