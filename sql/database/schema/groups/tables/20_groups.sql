-- The orthogroups, and how alike the genomes are by them.
CREATE TABLE orthogroup (
    orthogroup VARCHAR NOT NULL,
    genes INTEGER NOT NULL,
    genomes INTEGER NOT NULL,
    lineal_groups INTEGER NOT NULL,
    is_core BOOLEAN NOT NULL,
    is_single_copy BOOLEAN NOT NULL,
    description VARCHAR,
    name VARCHAR,
    frequency_class VARCHAR
);
COMMENT ON TABLE orthogroup IS 'The descendants of one gene of the last common ancestor, with their duplicates';
COMMENT ON COLUMN orthogroup.orthogroup IS 'OG and a number. A first run counts from 0, the largest first; a later one keeps the ids of unchanged groups';
COMMENT ON COLUMN orthogroup.genes IS 'How many annotated genes it has, sound or not. The pieces of one gene count once';
COMMENT ON COLUMN orthogroup.genomes IS 'How many genomes have such a gene in it';
COMMENT ON COLUMN orthogroup.lineal_groups IS 'How many lineal groups lie within it';
COMMENT ON COLUMN orthogroup.is_core IS 'Whether every genome has a sound gene of it, annotated or not';
COMMENT ON COLUMN orthogroup.is_single_copy IS 'Whether it is core, and no genome has a second annotated gene in it';
COMMENT ON COLUMN orthogroup.description IS 'The most informative description among its genes; or NULL';
COMMENT ON COLUMN orthogroup.name IS 'The commonest symbol of its genes, without a suffix such as _2; or NULL';
COMMENT ON COLUMN orthogroup.frequency_class IS 'core, soft core, shell or cloud, by the share of the genomes that have it. One whose assembly hides the place has no say';

CREATE TABLE unassigned_gene (
    gene_key INTEGER NOT NULL,
    label VARCHAR NOT NULL,
    nearest_homolog_key INTEGER,
    symbol VARCHAR,
    frequency_class VARCHAR
);
COMMENT ON TABLE unassigned_gene IS 'The genes that are in no orthogroup';
COMMENT ON COLUMN unassigned_gene.gene_key IS 'The gene';
COMMENT ON COLUMN unassigned_gene.label IS 'Its row in orthogroups_UnassignedGenes.tsv: OG and a number that no orthogroup has';
COMMENT ON COLUMN unassigned_gene.nearest_homolog_key IS 'The gene that is most like it; NULL if it has no homolog';
COMMENT ON COLUMN unassigned_gene.symbol IS 'As orthogroup.name';
COMMENT ON COLUMN unassigned_gene.frequency_class IS 'As in orthogroup. Other genomes may have the gene unannotated. NULL for one of several pieces of a gene';

CREATE TABLE genome_content (genome VARCHAR NOT NULL, orthogroups BIT NOT NULL, lineal_groups BIT NOT NULL, size INTEGER NOT NULL);
COMMENT ON TABLE genome_content IS 'The groups that each genome is in, from which the view similarity is computed';
COMMENT ON COLUMN genome_content.genome IS 'The genome';
COMMENT ON COLUMN genome_content.orthogroups IS 'A bit for each orthogroup, in the order of their ids';
COMMENT ON COLUMN genome_content.lineal_groups IS 'A bit for each lineal group, likewise';
COMMENT ON COLUMN genome_content.size IS 'Its orthogroups and its unassigned genes';

CREATE TABLE stored_similarity (
    genome1 VARCHAR NOT NULL,
    genome2 VARCHAR NOT NULL,
    shared_orthogroups INTEGER NOT NULL,
    jaccard DOUBLE NOT NULL,
    orthologs INTEGER,
    identity DOUBLE
);
COMMENT ON TABLE stored_similarity IS 'The rows of the view similarity whose proteins were aligned; all its rows, in a file first made in format 1';
COMMENT ON COLUMN stored_similarity.genome1 IS 'As in the view';
COMMENT ON COLUMN stored_similarity.genome2 IS 'As in the view';
COMMENT ON COLUMN stored_similarity.shared_orthogroups IS 'As in the view';
COMMENT ON COLUMN stored_similarity.jaccard IS 'As in the view';
COMMENT ON COLUMN stored_similarity.orthologs IS 'As in the view';
COMMENT ON COLUMN stored_similarity.identity IS 'As in the view';
