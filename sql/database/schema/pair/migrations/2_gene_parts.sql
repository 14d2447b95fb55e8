-- The other ids of each gene, the parts of trans-spliced genes, and codons that the genetic code does not explain.
CREATE TABLE gene_alias (
    gene_key INTEGER NOT NULL,
    alias VARCHAR NOT NULL
);
INSERT INTO gene_alias SELECT DISTINCT gene_key, transcript FROM coding_piece ORDER BY ALL;

CREATE TABLE gene_part (
    gene_key INTEGER NOT NULL,
    sequence_id INTEGER NOT NULL,
    start BIGINT NOT NULL,
    "end" BIGINT NOT NULL
);

CREATE TABLE coding_exception (
    gene_key INTEGER NOT NULL,
    transcript VARCHAR NOT NULL,
    bases_before BIGINT NOT NULL,
    amino_acid VARCHAR NOT NULL
);
