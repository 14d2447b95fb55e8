-- Gene annotations. The tables are empty until an annotation is added.
CREATE TABLE annotation (
    genome TINYINT NOT NULL,
    path VARCHAR NOT NULL,
    format VARCHAR NOT NULL,
    sha256 VARCHAR NOT NULL,
    biotypes VARCHAR
);
COMMENT ON TABLE annotation IS 'The source of the genes of each annotated genome';
COMMENT ON COLUMN annotation.genome IS '1 or 2';
COMMENT ON COLUMN annotation.path IS 'The path as it was given';
COMMENT ON COLUMN annotation.format IS 'The format that its content showed';
COMMENT ON COLUMN annotation.sha256 IS 'SHA-256 of the file as stored; for a dump, of its gene table';
COMMENT ON COLUMN annotation.biotypes IS 'The biotypes chosen, joined by a comma and a space; NULL for all';

CREATE TABLE gene (
    gene_key INTEGER NOT NULL,
    genome TINYINT NOT NULL,
    gene_id VARCHAR NOT NULL,
    name VARCHAR,
    biotype VARCHAR,
    description VARCHAR,
    sequence_id INTEGER NOT NULL,
    start BIGINT NOT NULL,
    "end" BIGINT NOT NULL,
    strand strand
);
COMMENT ON TABLE gene IS 'The genes of both genomes';
COMMENT ON COLUMN gene.gene_key IS 'Unique over both genomes: twice its rank by position in its genome, plus genome - 1';
COMMENT ON COLUMN gene.genome IS '1 or 2';
COMMENT ON COLUMN gene.gene_id IS 'Its id in the annotation; one id may recur, as on X and Y';
COMMENT ON COLUMN gene.name IS 'Its symbol';
COMMENT ON COLUMN gene.biotype IS 'Such as protein_coding';
COMMENT ON COLUMN gene.description IS 'Its description or product';
COMMENT ON COLUMN gene.sequence_id IS 'Its sequence';
COMMENT ON COLUMN gene.start IS '0-based start';
COMMENT ON COLUMN gene."end" IS 'Half-open end; beyond the sequence length for a gene across the origin';
COMMENT ON COLUMN gene.strand IS 'NULL if the annotation gives none';

CREATE TABLE gene_alias (
    gene_key INTEGER NOT NULL,
    alias VARCHAR NOT NULL
);
COMMENT ON TABLE gene_alias IS 'The ids of the transcripts, coding sequences and proteins of each gene';
COMMENT ON COLUMN gene_alias.gene_key IS 'Its gene';
COMMENT ON COLUMN gene_alias.alias IS 'The id, as the annotation spells it';

CREATE TABLE gene_part (
    gene_key INTEGER NOT NULL,
    sequence_id INTEGER NOT NULL,
    start BIGINT NOT NULL,
    "end" BIGINT NOT NULL
);
COMMENT ON TABLE gene_part IS 'The parts of each gene that lies in several places, such as a trans-spliced one';
COMMENT ON COLUMN gene_part.gene_key IS 'Its gene';
COMMENT ON COLUMN gene_part.sequence_id IS 'Its sequence, which need not be that of the gene';
COMMENT ON COLUMN gene_part.start IS '0-based start';
COMMENT ON COLUMN gene_part."end" IS 'Half-open end';

CREATE TABLE coding_piece (
    gene_key INTEGER NOT NULL,
    transcript VARCHAR NOT NULL,
    piece INTEGER NOT NULL,
    sequence_id INTEGER NOT NULL,
    start BIGINT NOT NULL,
    "end" BIGINT NOT NULL,
    strand strand NOT NULL,
    phase TINYINT NOT NULL,
    genetic_code INTEGER
);
COMMENT ON TABLE coding_piece IS 'The coding sequence of each transcript; a piece across the origin is cut in two';
COMMENT ON COLUMN coding_piece.gene_key IS 'Its gene';
COMMENT ON COLUMN coding_piece.transcript IS 'Tells the coding sequences of one gene apart';
COMMENT ON COLUMN coding_piece.piece IS 'From 0, in the order of translation';
COMMENT ON COLUMN coding_piece.sequence_id IS 'Its sequence';
COMMENT ON COLUMN coding_piece.start IS '0-based start';
COMMENT ON COLUMN coding_piece."end" IS 'Half-open end';
COMMENT ON COLUMN coding_piece.strand IS 'The strand that is translated';
COMMENT ON COLUMN coding_piece.phase IS 'Bases to skip before its first whole codon';
COMMENT ON COLUMN coding_piece.genetic_code IS 'NCBI translation table; NULL if the annotation names none, 0 if unreadable';

CREATE TABLE coding_exception (
    gene_key INTEGER NOT NULL,
    transcript VARCHAR NOT NULL,
    bases_before BIGINT NOT NULL,
    amino_acid VARCHAR NOT NULL
);
COMMENT ON TABLE coding_exception IS 'The codons that the annotation translates otherwise than the genetic code';
COMMENT ON COLUMN coding_exception.gene_key IS 'Its gene';
COMMENT ON COLUMN coding_exception.transcript IS 'Its coding sequence, as in coding_piece';
COMMENT ON COLUMN coding_exception.bases_before IS 'Bases of the spliced coding sequence before the codon';
COMMENT ON COLUMN coding_exception.amino_acid IS 'As in transl_except, such as Sec or TERM';
