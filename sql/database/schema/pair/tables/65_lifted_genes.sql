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
    strand VARCHAR,
    mutations VARCHAR,
    copy_type VARCHAR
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
COMMENT ON COLUMN lifted_gene.mutations IS 'A short list of its rows in lifted_mutation; empty if it has none, and NULL if an older release lifted it';
COMMENT ON COLUMN lifted_gene.copy_type IS 'Of a further copy: allele or homoeolog if it has collinear neighbours in a second region, and otherwise paralog';

CREATE TABLE lifted_mutation (
    gene VARCHAR NOT NULL,
    transcript VARCHAR NOT NULL,
    kind VARCHAR NOT NULL,
    exon INTEGER NOT NULL,
    codon INTEGER NOT NULL,
    chrom VARCHAR NOT NULL,
    position BIGINT NOT NULL,
    is_inactivating BOOLEAN NOT NULL,
    copy INTEGER NOT NULL
);
COMMENT ON TABLE lifted_mutation IS 'Each mutation of each lifted coding transcript, whether or not it breaks the gene';
COMMENT ON COLUMN lifted_mutation.gene IS 'Its id in genome 1';
COMMENT ON COLUMN lifted_mutation.transcript IS 'Its id in genome 1; that of the CDS, or else of the gene, if there is no transcript';
COMMENT ON COLUMN lifted_mutation.kind IS 'Such as frameshift, early stop, lost splice site or lost exon';
COMMENT ON COLUMN lifted_mutation.exon IS 'Among the coding exons of the transcript in genome 1, from 1';
COMMENT ON COLUMN lifted_mutation.codon IS 'Of the CDS in genome 1, from 1';
COMMENT ON COLUMN lifted_mutation.chrom IS 'Sequence in genome 2';
COMMENT ON COLUMN lifted_mutation.position IS '0-based, of its first base in the direction of the gene; for a missing exon, of the base beside the nearest exon that is there';
COMMENT ON COLUMN lifted_mutation.is_inactivating IS 'Whether it breaks this transcript';
COMMENT ON COLUMN lifted_mutation.copy IS 'As in lifted_gene';
