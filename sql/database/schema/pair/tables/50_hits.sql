-- The paper's hit scores of gene pairs. Genes whose nems are the same are scored once.
CREATE TABLE identical_gene (gene_key INTEGER NOT NULL, first_key INTEGER NOT NULL, genes INTEGER NOT NULL);
COMMENT ON TABLE identical_gene IS 'The classes of genes, in one genome, that have the same length and the same nems at the same places';
COMMENT ON COLUMN identical_gene.gene_key IS 'A gene that is not alone in its class';
COMMENT ON COLUMN identical_gene.first_key IS 'The first gene of its class';
COMMENT ON COLUMN identical_gene.genes IS 'The size of its class';

CREATE TABLE class_hit (
    gene_key1 INTEGER NOT NULL,
    gene_key2 INTEGER NOT NULL,
    score BIGINT NOT NULL,
    rival1 BIGINT NOT NULL,
    rival2 BIGINT NOT NULL
);
COMMENT ON TABLE class_hit IS 'The rows of the view hit whose genes are each the first of their class';
COMMENT ON COLUMN class_hit.gene_key1 IS 'The gene of genome 1';
COMMENT ON COLUMN class_hit.gene_key2 IS 'The gene of genome 2';
COMMENT ON COLUMN class_hit.score IS 'Summed length of their matched regions';
COMMENT ON COLUMN class_hit.rival1 IS 'The top score of gene 1 with any other gene; 0 if none';
COMMENT ON COLUMN class_hit.rival2 IS 'The same for gene 2';

CREATE TABLE class_coverage (
    gene_key1 INTEGER NOT NULL,
    gene_key2 INTEGER NOT NULL,
    covered1 BIGINT NOT NULL,
    covered2 BIGINT NOT NULL,
    is_for_classes BOOLEAN NOT NULL
);
COMMENT ON TABLE class_coverage IS 'The view hit_coverage, with each reciprocal best hit of two classes listed once';
COMMENT ON COLUMN class_coverage.is_for_classes IS 'The row holds for all the genes of both classes';
COMMENT ON COLUMN class_coverage.gene_key1 IS 'The gene of genome 1';
COMMENT ON COLUMN class_coverage.gene_key2 IS 'The gene of genome 2';
COMMENT ON COLUMN class_coverage.covered1 IS 'Bases of gene 1';
COMMENT ON COLUMN class_coverage.covered2 IS 'Bases of gene 2';
