-- The translated genes and their maxmers, laid out like those of the genomes.
CREATE TABLE protein (
    gene_key INTEGER NOT NULL,
    letters VARCHAR NOT NULL,
    genetic_code INTEGER NOT NULL,
    has_inner_stop BOOLEAN NOT NULL,
    has_partial_codon BOOLEAN NOT NULL,
    has_unknown_code BOOLEAN NOT NULL
);
COMMENT ON TABLE protein IS 'The translation of the longest coding sequence of each gene';
COMMENT ON COLUMN protein.gene_key IS 'Its gene';
COMMENT ON COLUMN protein.letters IS 'Amino acids, without the closing stop. X (a codon with an N) and * match nothing';
COMMENT ON COLUMN protein.genetic_code IS 'The NCBI translation table that was used';
COMMENT ON COLUMN protein.has_inner_stop IS 'A stop codon lies before the end';
COMMENT ON COLUMN protein.has_partial_codon IS 'Bases were left over at either end';
COMMENT ON COLUMN protein.has_unknown_code IS 'The annotation names a table that is not known, so table 1 was used';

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

CREATE VIEW protein_nem AS
SELECT gene1.gene_id AS gene1, one.start AS start1, one.start + one.length AS end1,
       gene2.gene_id AS gene2, two.start AS start2, two.start + two.length AS end2, one.length,
       CASE
           WHEN one.class = 'non-nested local'::occurrence_class THEN 4
           WHEN one.class <> two.class THEN 2
           WHEN one.class = 'unique super'::occurrence_class THEN 1
           ELSE 3
       END AS category,
       one.maxmer_id, one.gene_key AS gene_key1, two.gene_key AS gene_key2
FROM protein_occurrence AS one
JOIN protein_occurrence AS two ON two.maxmer_id = one.maxmer_id
JOIN gene AS gene1 ON gene1.gene_key = one.gene_key
JOIN gene AS gene2 ON gene2.gene_key = two.gene_key
WHERE one.genome = 1 AND two.genome = 2;
COMMENT ON VIEW protein_nem IS 'Non-embedded maximal matches between the proteins';
COMMENT ON COLUMN protein_nem.gene1 IS 'Id of the gene in genome 1';
COMMENT ON COLUMN protein_nem.start1 IS '0-based start in its protein';
COMMENT ON COLUMN protein_nem.end1 IS 'Half-open end';
COMMENT ON COLUMN protein_nem.gene2 IS 'Id of the gene in genome 2';
COMMENT ON COLUMN protein_nem.start2 IS '0-based start in its protein';
COMMENT ON COLUMN protein_nem.end2 IS 'Half-open end';
COMMENT ON COLUMN protein_nem.length IS 'Amino acids';
COMMENT ON COLUMN protein_nem.category IS 'As in the view nem';
COMMENT ON COLUMN protein_nem.maxmer_id IS 'Its row in protein_maxmer';
COMMENT ON COLUMN protein_nem.gene_key1 IS 'Key of gene 1 in the table gene';
COMMENT ON COLUMN protein_nem.gene_key2 IS 'Key of gene 2 in the table gene';
