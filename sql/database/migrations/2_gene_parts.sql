-- The other ids of each gene, the parts of trans-spliced genes, and codons that the genetic code does not explain.
CREATE TABLE gene_alias (
    gene_key INTEGER NOT NULL,
    alias VARCHAR NOT NULL
);
INSERT INTO gene_alias SELECT DISTINCT gene_key, transcript FROM coding_piece ORDER BY ALL;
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

CREATE OR REPLACE VIEW gene_span AS
SELECT gene_key, gene.genome, sequence_id, start, least("end", length) AS "end"
FROM gene JOIN sequence USING (sequence_id) ANTI JOIN gene_part USING (gene_key)
UNION ALL
SELECT gene_key, gene.genome, sequence_id, 0, "end" - length
FROM gene JOIN sequence USING (sequence_id) ANTI JOIN gene_part USING (gene_key)
WHERE "end" > length
UNION ALL
SELECT gene_key, genome, sequence_id, start, "end" FROM gene_part JOIN sequence USING (sequence_id);
COMMENT ON VIEW gene_span IS 'The intervals that each gene covers: one, two for a gene across the origin, or its parts';
COMMENT ON COLUMN gene_span.gene_key IS 'Its gene';
COMMENT ON COLUMN gene_span.genome IS '1 or 2';
COMMENT ON COLUMN gene_span.sequence_id IS 'Its sequence';
COMMENT ON COLUMN gene_span.start IS '0-based start';
COMMENT ON COLUMN gene_span."end" IS 'Half-open end';
