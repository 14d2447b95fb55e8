-- What the core finds, with the labels that database/matches/classify gives it.
CREATE TABLE maxmer (
    maxmer_id BIGINT NOT NULL,
    length BIGINT NOT NULL,
    is_palindrome BOOLEAN NOT NULL,
    is_super BOOLEAN NOT NULL,
    non_nested1 BIGINT NOT NULL,
    non_nested2 BIGINT NOT NULL
);
COMMENT ON TABLE maxmer IS 'Each string that forms a maximal match and has a listed occurrence';
COMMENT ON COLUMN maxmer.maxmer_id IS 'From 0; the same whatever the threads or the memory';
COMMENT ON COLUMN maxmer.length IS 'Letters';
COMMENT ON COLUMN maxmer.is_palindrome IS 'It equals its reverse complement, and both strands were searched';
COMMENT ON COLUMN maxmer.is_super IS 'No two occurrences share a left or a right letter; otherwise it is local';
COMMENT ON COLUMN maxmer.non_nested1 IS 'Non-nested sites in genome 1. The maxmer has non_nested1 * non_nested2 nems';
COMMENT ON COLUMN maxmer.non_nested2 IS 'Non-nested occurrences in genome 2';

CREATE TABLE occurrence (
    maxmer_id BIGINT NOT NULL,
    genome TINYINT NOT NULL,
    sequence_id INTEGER NOT NULL,
    start BIGINT NOT NULL,
    length BIGINT NOT NULL,
    strand strand NOT NULL,
    left_letter letter,
    right_letter letter,
    class occurrence_class NOT NULL,
    is_paired BOOLEAN NOT NULL
);
COMMENT ON TABLE occurrence IS 'The listed occurrences of each maxmer';
COMMENT ON COLUMN occurrence.maxmer_id IS 'Its maxmer';
COMMENT ON COLUMN occurrence.genome IS '1 or 2';
COMMENT ON COLUMN occurrence.sequence_id IS 'Its sequence';
COMMENT ON COLUMN occurrence.start IS '0-based start on the forward strand';
COMMENT ON COLUMN occurrence.length IS 'The length of its maxmer, repeated to spare a join';
COMMENT ON COLUMN occurrence.strand IS 'The strand on which it reads as the maxmer';
COMMENT ON COLUMN occurrence.left_letter IS 'The letter before it, as the maxmer reads; NULL at an end or an N';
COMMENT ON COLUMN occurrence.right_letter IS 'The letter after it, likewise';
COMMENT ON COLUMN occurrence.class IS 'unique super, non-unique super, non-nested local or nested local';
COMMENT ON COLUMN occurrence.is_paired IS 'False for the reverse reading of a palindrome in genome 1, which would repeat its matches';

CREATE TABLE census (
    maxmer_id BIGINT NOT NULL,
    genome TINYINT NOT NULL,
    left_letter letter,
    right_letter letter,
    occurrences BIGINT NOT NULL
);
COMMENT ON TABLE census IS 'The occurrences of listed maxmers that were counted and not listed; all are nested';
COMMENT ON COLUMN census.maxmer_id IS 'Their maxmer';
COMMENT ON COLUMN census.genome IS '1 or 2';
COMMENT ON COLUMN census.left_letter IS 'Their left letter';
COMMENT ON COLUMN census.right_letter IS 'Their right letter';
COMMENT ON COLUMN census.occurrences IS 'How many have this context';
