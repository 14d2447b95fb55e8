-- What became of genome 1's genes in genome 2. Empty unless genome 2's genes were lifted.
CREATE TABLE lifted_gene (
    gene VARCHAR NOT NULL,
    name VARCHAR,
    copy INTEGER NOT NULL,
    part INTEGER NOT NULL,
    status VARCHAR NOT NULL,
    cause VARCHAR,
    identity DOUBLE,
    coverage DOUBLE,
    neighbours INTEGER,
    found_by VARCHAR,
    lifted_id VARCHAR,
    chrom VARCHAR,
    start BIGINT,
    "end" BIGINT,
    strand VARCHAR
);
COMMENT ON TABLE lifted_gene IS 'The fate of each gene of genome 1 in `orthoduck lift`, with a row for each further part or copy';
COMMENT ON COLUMN lifted_gene.gene IS 'Its id in genome 1';
COMMENT ON COLUMN lifted_gene.name IS 'Its symbol';
COMMENT ON COLUMN lifted_gene.copy IS '0 for the gene itself; further copies count from 1';
COMMENT ON COLUMN lifted_gene.part IS 'From 1, the largest first, for a gene that lies on several sequences';
COMMENT ON COLUMN lifted_gene.status IS 'intact, changed, partial, lost or not found';
COMMENT ON COLUMN lifted_gene.cause IS 'Why it is not intact';
COMMENT ON COLUMN lifted_gene.identity IS 'Share of the aligned letters of its longest protein, or else of its exons, that are the same';
COMMENT ON COLUMN lifted_gene.coverage IS 'Share of that protein, or of those exons, that is aligned';
COMMENT ON COLUMN lifted_gene.neighbours IS 'Of the four placed genes on either side, those that lie near it in genome 2';
COMMENT ON COLUMN lifted_gene.found_by IS 'The stage that gave its locus: nems, proteins or neighbours';
COMMENT ON COLUMN lifted_gene.lifted_id IS 'Its id in genome 2 and in the GFF3; NULL if it has no place';
COMMENT ON COLUMN lifted_gene.chrom IS 'Sequence in genome 2';
COMMENT ON COLUMN lifted_gene.start IS '0-based start';
COMMENT ON COLUMN lifted_gene."end" IS 'Half-open end; beyond the sequence length for a gene across the origin';
COMMENT ON COLUMN lifted_gene.strand IS 'NULL if the annotation gives none';
