-- Published ortholog sets to measure the calls against. Genes go by id, so they outlive an annotation.
CREATE TABLE reference (
    name VARCHAR NOT NULL,
    paths VARCHAR[] NOT NULL,
    format VARCHAR NOT NULL
);
COMMENT ON TABLE reference IS 'The imported ortholog sets';
COMMENT ON COLUMN reference.name IS 'The name that commands choose it by';
COMMENT ON COLUMN reference.paths IS 'Its files or folders, as they were given';
COMMENT ON COLUMN reference.format IS 'The format that their content showed';

CREATE TABLE reference_pair (
    reference VARCHAR NOT NULL,
    gene1 VARCHAR NOT NULL,
    gene2 VARCHAR NOT NULL,
    type VARCHAR NOT NULL
);
COMMENT ON TABLE reference_pair IS 'The ortholog pairs of each reference, each once';
COMMENT ON COLUMN reference_pair.reference IS 'The name of its reference';
COMMENT ON COLUMN reference_pair.gene1 IS 'Id in the annotation of genome 1; as in the reference if that lacked the gene';
COMMENT ON COLUMN reference_pair.gene2 IS 'The same for genome 2';
COMMENT ON COLUMN reference_pair.type IS 'one-to-one, one-to-many (in either direction) or many-to-many';
