-- What the DNA shows where a genome has no sound annotated gene of a group.
CREATE TABLE sought_group (
    orthogroup VARCHAR NOT NULL,
    genome VARCHAR NOT NULL,
    status VARCHAR NOT NULL,
    cause VARCHAR,
    chrom VARCHAR,
    start BIGINT,
    "end" BIGINT,
    strand VARCHAR,
    identity FLOAT,
    reference_key INTEGER
);
COMMENT ON TABLE sought_group IS 'The cells of the view pangenome_presence that were sought in the DNA';
COMMENT ON COLUMN sought_group.orthogroup IS 'The orthogroup, or the label of an unassigned gene';
COMMENT ON COLUMN sought_group.genome IS 'The genome whose DNA was searched';
COMMENT ON COLUMN sought_group.status IS 'As in the view presence';
COMMENT ON COLUMN sought_group.cause IS 'As in the view presence';
COMMENT ON COLUMN sought_group.chrom IS 'As in the view presence';
COMMENT ON COLUMN sought_group.start IS 'As in the view presence';
COMMENT ON COLUMN sought_group."end" IS 'As in the view presence';
COMMENT ON COLUMN sought_group.strand IS 'As in the view presence';
COMMENT ON COLUMN sought_group.identity IS 'Of what was found to the gene that was sought, from 0 to 1; NULL if nothing was found';
COMMENT ON COLUMN sought_group.reference_key IS 'The gene that was sought: that of the nearest relative which has a sound one; NULL if no genome with DNA has any';
