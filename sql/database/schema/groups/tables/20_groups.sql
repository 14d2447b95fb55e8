-- The orthogroups, and how alike the genomes are by them.
CREATE TABLE orthogroup (
    orthogroup VARCHAR NOT NULL,
    genes INTEGER NOT NULL,
    genomes INTEGER NOT NULL,
    lineal_groups INTEGER NOT NULL,
    is_core BOOLEAN NOT NULL,
    is_single_copy BOOLEAN NOT NULL,
    description VARCHAR
);
COMMENT ON TABLE orthogroup IS 'The descendants of one gene of the last common ancestor, with their duplicates';
COMMENT ON COLUMN orthogroup.orthogroup IS 'OG and a number from 0, the largest first. It changes when the genomes do';
COMMENT ON COLUMN orthogroup.genes IS 'How many genes it has';
COMMENT ON COLUMN orthogroup.genomes IS 'How many genomes have a gene in it';
COMMENT ON COLUMN orthogroup.lineal_groups IS 'How many lineal groups lie within it';
COMMENT ON COLUMN orthogroup.is_core IS 'Whether every genome has a gene in it';
COMMENT ON COLUMN orthogroup.is_single_copy IS 'Whether every genome has exactly one';
COMMENT ON COLUMN orthogroup.description IS 'The commonest description of its genes';

CREATE TABLE similarity (
    genome1 VARCHAR NOT NULL,
    genome2 VARCHAR NOT NULL,
    shared_orthogroups INTEGER NOT NULL,
    jaccard DOUBLE NOT NULL,
    orthologs INTEGER,
    identity DOUBLE
);
COMMENT ON TABLE similarity IS 'Every two genomes, in both orders';
COMMENT ON COLUMN similarity.genome1 IS 'One genome';
COMMENT ON COLUMN similarity.genome2 IS 'Another';
COMMENT ON COLUMN similarity.shared_orthogroups IS 'Orthogroups with genes of both';
COMMENT ON COLUMN similarity.jaccard IS 'Those, as a share of the orthogroups with genes of either, where each unassigned gene counts as one more';
COMMENT ON COLUMN similarity.orthologs IS 'One-to-one calls between them; NULL if this pair was not itself compared';
COMMENT ON COLUMN similarity.identity IS 'The median identity of the proteins of those calls, from 0 to 1';
