-- The translated genes and their maxmers, laid out like those of the genomes.
CREATE TABLE protein (
    gene_key INTEGER NOT NULL,
    letters VARCHAR NOT NULL,
    genetic_code INTEGER NOT NULL,
    has_inner_stop BOOLEAN NOT NULL,
    has_partial_codon BOOLEAN NOT NULL,
    has_unknown_code BOOLEAN NOT NULL,
    protein_id VARCHAR
);
COMMENT ON TABLE protein IS 'The translation of the longest coding sequence of each gene';
COMMENT ON COLUMN protein.gene_key IS 'Its gene';
COMMENT ON COLUMN protein.letters IS 'Amino acids, without the closing stop. X (a codon with an N) and * match nothing';
COMMENT ON COLUMN protein.genetic_code IS 'The NCBI translation table that was used';
COMMENT ON COLUMN protein.has_inner_stop IS 'A stop codon lies before the end';
COMMENT ON COLUMN protein.has_partial_codon IS 'Bases were left over at either end';
COMMENT ON COLUMN protein.has_unknown_code IS 'The annotation names a table that is not known, so table 1 was used';
COMMENT ON COLUMN protein.protein_id IS 'Its own id in the FASTA header or the annotation; NULL if there is none';

CREATE TABLE protein_maxmer (
    maxmer_id BIGINT NOT NULL,
    length BIGINT NOT NULL,
    is_super BOOLEAN NOT NULL,
    non_nested1 BIGINT NOT NULL,
    non_nested2 BIGINT NOT NULL
);
COMMENT ON TABLE protein_maxmer IS 'Each string of amino acids that forms a nem';
COMMENT ON COLUMN protein_maxmer.maxmer_id IS 'From 0';
COMMENT ON COLUMN protein_maxmer.length IS 'Amino acids';
COMMENT ON COLUMN protein_maxmer.is_super IS 'No two occurrences share a left or a right letter; otherwise it is local';
COMMENT ON COLUMN protein_maxmer.non_nested1 IS 'Non-nested occurrences in genome 1';
COMMENT ON COLUMN protein_maxmer.non_nested2 IS 'Non-nested occurrences in genome 2';

CREATE TABLE protein_occurrence (
    maxmer_id BIGINT NOT NULL,
    genome TINYINT NOT NULL,
    gene_key INTEGER NOT NULL,
    start BIGINT NOT NULL,
    length BIGINT NOT NULL,
    left_letter letter,
    right_letter letter,
    class occurrence_class NOT NULL
);
COMMENT ON TABLE protein_occurrence IS 'The non-nested occurrences of each protein maxmer';
COMMENT ON COLUMN protein_occurrence.maxmer_id IS 'Its maxmer';
COMMENT ON COLUMN protein_occurrence.genome IS '1 or 2';
COMMENT ON COLUMN protein_occurrence.gene_key IS 'Its gene';
COMMENT ON COLUMN protein_occurrence.start IS '0-based start in the protein';
COMMENT ON COLUMN protein_occurrence.length IS 'The length of its maxmer';
COMMENT ON COLUMN protein_occurrence.left_letter IS 'The amino acid before it; NULL at an end, an X or a stop';
COMMENT ON COLUMN protein_occurrence.right_letter IS 'The amino acid after it, likewise';
COMMENT ON COLUMN protein_occurrence.class IS 'unique super, non-unique super or non-nested local';

CREATE TABLE protein_census (
    maxmer_id BIGINT NOT NULL,
    genome TINYINT NOT NULL,
    left_letter letter,
    right_letter letter,
    occurrences BIGINT NOT NULL
);
COMMENT ON TABLE protein_census IS 'The nested occurrences of the protein maxmers, counted by context';
COMMENT ON COLUMN protein_census.maxmer_id IS 'Their maxmer';
COMMENT ON COLUMN protein_census.genome IS '1 or 2';
COMMENT ON COLUMN protein_census.left_letter IS 'Their left letter';
COMMENT ON COLUMN protein_census.right_letter IS 'Their right letter';
COMMENT ON COLUMN protein_census.occurrences IS 'How many have this context';
