-- The ids of the proteins, the hash of the method, and room for the trees, which an older file lacks.
ALTER TABLE step ADD COLUMN method_sha256 VARCHAR;

ALTER TABLE gene ADD COLUMN protein_id VARCHAR;
ALTER TABLE gene ADD COLUMN family INTEGER;
ALTER TABLE gene ADD COLUMN leaf INTEGER;
ALTER TABLE gene ADD COLUMN previous_leaf INTEGER;
ALTER TABLE gene ADD COLUMN next_leaf INTEGER;
ALTER TABLE gene ADD COLUMN latest_copy INTEGER;
ALTER TABLE gene ADD COLUMN latest_collateral INTEGER;

ALTER TABLE genome_set ADD COLUMN species_tree_path VARCHAR;
ALTER TABLE genome_set ADD COLUMN rooted_by VARCHAR;
ALTER TABLE genome_set ADD COLUMN markers INTEGER;
ALTER TABLE genome_set ADD COLUMN next_orthogroup INTEGER;
ALTER TABLE genome_set ADD COLUMN next_lineal_group INTEGER;
UPDATE genome_set SET
    next_orthogroup = (SELECT count(*) FROM orthogroup) + (SELECT count(*) FROM gene WHERE orthogroup IS NULL),
    next_lineal_group = (SELECT coalesce(max(lineal_group), 0) + 1 FROM gene);

-- The labels are those that format 1 wrote in orthogroups_UnassignedGenes.tsv.
CREATE TABLE unassigned_gene (gene_key INTEGER NOT NULL, label VARCHAR NOT NULL, nearest_homolog_key INTEGER);
INSERT INTO unassigned_gene
SELECT gene_key, printf('OG%07d', (SELECT count(*) FROM orthogroup) + row_number() OVER (ORDER BY genome, gene_id, gene_key) - 1), NULL
FROM gene WHERE orthogroup IS NULL;

CREATE TABLE genome_content (genome VARCHAR NOT NULL, orthogroups BIT NOT NULL, lineal_groups BIT NOT NULL, size INTEGER NOT NULL);
CREATE TABLE stored_similarity (
    genome1 VARCHAR NOT NULL,
    genome2 VARCHAR NOT NULL,
    shared_orthogroups INTEGER NOT NULL,
    jaccard DOUBLE NOT NULL,
    orthologs INTEGER,
    identity DOUBLE
);
INSERT INTO stored_similarity FROM similarity;
DROP TABLE similarity;

CREATE TABLE species_node (
    node_key INTEGER NOT NULL,
    node VARCHAR NOT NULL,
    parent VARCHAR,
    genome VARCHAR,
    length DOUBLE,
    support DOUBLE,
    depth INTEGER NOT NULL,
    first_leaf INTEGER NOT NULL,
    end_leaf INTEGER NOT NULL
);
CREATE TABLE gene_tree_node (
    orthogroup VARCHAR NOT NULL,
    node INTEGER NOT NULL,
    parent INTEGER,
    event VARCHAR NOT NULL,
    species_node VARCHAR NOT NULL,
    role VARCHAR,
    length FLOAT,
    first_leaf INTEGER NOT NULL,
    split_leaf INTEGER,
    end_leaf INTEGER NOT NULL,
    top_depth INTEGER NOT NULL
);
