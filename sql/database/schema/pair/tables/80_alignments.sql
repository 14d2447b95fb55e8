-- Whole-genome alignments, kept as their exact runs. The tables are empty until one is added.
CREATE TABLE alignment (
    alignment_id INTEGER NOT NULL,
    name VARCHAR NOT NULL,
    path VARCHAR NOT NULL,
    format VARCHAR NOT NULL,
    sha256 VARCHAR NOT NULL,
    species1 VARCHAR,
    species2 VARCHAR,
    records BIGINT NOT NULL,
    records_left_out BIGINT NOT NULL
);
COMMENT ON TABLE alignment IS 'The imported alignments of the two genomes';
COMMENT ON COLUMN alignment.alignment_id IS 'From 0, in the order of import';
COMMENT ON COLUMN alignment.name IS 'Its unique name';
COMMENT ON COLUMN alignment.path IS 'The path as it was given';
COMMENT ON COLUMN alignment.format IS 'maf, axt, chain or paf';
COMMENT ON COLUMN alignment.sha256 IS 'SHA-256 of the file as stored; for a folder, of its files in the order of their paths';
COMMENT ON COLUMN alignment.species1 IS 'The MAF species that is genome 1; NULL if the rows were told by their order';
COMMENT ON COLUMN alignment.species2 IS 'The same for genome 2';
COMMENT ON COLUMN alignment.records IS 'Pairs of MAF rows, axt blocks, chains or PAF lines that fit the genomes';
COMMENT ON COLUMN alignment.records_left_out IS 'Those that did not';

CREATE TABLE exact_run (
    alignment_id INTEGER NOT NULL,
    sequence_id1 INTEGER NOT NULL,
    start1 BIGINT NOT NULL,
    sequence_id2 INTEGER NOT NULL,
    start2 BIGINT NOT NULL,
    length BIGINT NOT NULL,
    strand strand NOT NULL
);
COMMENT ON TABLE exact_run IS 'Each stretch of an alignment without gap, mismatch or N, from the minimum length of the comparison up';
COMMENT ON COLUMN exact_run.alignment_id IS 'Its alignment; a run that two records hold is listed twice';
COMMENT ON COLUMN exact_run.sequence_id1 IS 'Its sequence in genome 1';
COMMENT ON COLUMN exact_run.start1 IS '0-based start there';
COMMENT ON COLUMN exact_run.sequence_id2 IS 'Its sequence in genome 2';
COMMENT ON COLUMN exact_run.start2 IS '0-based start there, on the forward strand';
COMMENT ON COLUMN exact_run.length IS 'Bases';
COMMENT ON COLUMN exact_run.strand IS '- if genome 2 holds the reverse complement';

CREATE TABLE alignment_mask (
    alignment_id INTEGER NOT NULL,
    sequence_id INTEGER NOT NULL,
    start BIGINT NOT NULL,
    "end" BIGINT NOT NULL
);
COMMENT ON TABLE alignment_mask IS 'Lower-case text of an alignment, kept for a genome with no mask of its own; intervals may overlap';
COMMENT ON COLUMN alignment_mask.alignment_id IS 'Its alignment';
COMMENT ON COLUMN alignment_mask.sequence_id IS 'Its sequence';
COMMENT ON COLUMN alignment_mask.start IS '0-based start';
COMMENT ON COLUMN alignment_mask."end" IS 'Half-open end';
