-- The genomes themselves, so that no later step needs the input files.
CREATE TABLE sequence (
    sequence_id INTEGER NOT NULL,
    genome TINYINT NOT NULL,
    name VARCHAR NOT NULL,
    description VARCHAR NOT NULL,
    length BIGINT NOT NULL
);
COMMENT ON TABLE sequence IS 'The chromosomes or contigs of both genomes';
COMMENT ON COLUMN sequence.sequence_id IS 'From 0 in input order, genome 1 first; unique over both genomes';
COMMENT ON COLUMN sequence.genome IS '1 or 2';
COMMENT ON COLUMN sequence.name IS 'The header up to its first white space';
COMMENT ON COLUMN sequence.description IS 'The rest of the header';
COMMENT ON COLUMN sequence.length IS 'Letters, N included';

CREATE TABLE segment (
    sequence_id INTEGER NOT NULL,
    start BIGINT NOT NULL,
    "end" BIGINT NOT NULL,
    text_start BIGINT NOT NULL
);
COMMENT ON TABLE segment IS 'Each unbroken run of A, C, G and T. End to end, the segments form the joined text';
COMMENT ON COLUMN segment.sequence_id IS 'Its sequence';
COMMENT ON COLUMN segment.start IS '0-based start in the sequence';
COMMENT ON COLUMN segment."end" IS 'Half-open end in the sequence';
COMMENT ON COLUMN segment.text_start IS 'Position of its first base in the joined text';

CREATE TABLE bases (chunk BIGINT NOT NULL, bits BIGINT NOT NULL);
COMMENT ON TABLE bases IS 'The joined text at 2 bits a base';
COMMENT ON COLUMN bases.chunk IS 'Position in the joined text, divided by 32';
COMMENT ON COLUMN bases.bits IS '32 bases, the first in the highest bits: A 0, C 1, G 2, T 3';

CREATE TABLE masked (sequence_id INTEGER NOT NULL, start BIGINT NOT NULL, "end" BIGINT NOT NULL);
COMMENT ON TABLE masked IS 'Soft-masking: each run of lower-case letters. It never affects matching';
COMMENT ON COLUMN masked.sequence_id IS 'Its sequence';
COMMENT ON COLUMN masked.start IS '0-based start';
COMMENT ON COLUMN masked."end" IS 'Half-open end';
