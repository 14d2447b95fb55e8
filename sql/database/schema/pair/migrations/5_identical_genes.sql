-- Genes whose nems are the same are scored once. The tables hit and hit_coverage become views that expand them.
CREATE TABLE identical_gene (gene_key INTEGER NOT NULL, first_key INTEGER NOT NULL, genes INTEGER NOT NULL);

CREATE TABLE class_hit (
    gene_key1 INTEGER NOT NULL,
    gene_key2 INTEGER NOT NULL,
    score BIGINT NOT NULL,
    rival1 BIGINT NOT NULL,
    rival2 BIGINT NOT NULL
);
INSERT INTO class_hit FROM hit;
DROP TABLE hit;

CREATE TABLE class_coverage (
    gene_key1 INTEGER NOT NULL,
    gene_key2 INTEGER NOT NULL,
    covered1 BIGINT NOT NULL,
    covered2 BIGINT NOT NULL,
    is_for_classes BOOLEAN NOT NULL
);
INSERT INTO class_coverage SELECT *, false FROM hit_coverage;
DROP TABLE hit_coverage;
