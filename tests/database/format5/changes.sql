-- What turned format 1 into format 5 in the release that wrote the latter, without the comments.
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

CREATE OR REPLACE VIEW gene_span AS
SELECT gene_key, gene.genome, sequence_id, start, least("end", length) AS "end"
FROM gene JOIN sequence USING (sequence_id) ANTI JOIN gene_part USING (gene_key)
UNION ALL
SELECT gene_key, gene.genome, sequence_id, 0, "end" - length
FROM gene JOIN sequence USING (sequence_id) ANTI JOIN gene_part USING (gene_key)
WHERE "end" > length
UNION ALL
SELECT gene_key, genome, sequence_id, start, "end" FROM gene_part JOIN sequence USING (sequence_id);
CREATE TABLE protein_alignment (
    gene_key1 INTEGER NOT NULL,
    gene_key2 INTEGER NOT NULL,
    score INTEGER NOT NULL,
    identity DOUBLE NOT NULL,
    start1 INTEGER NOT NULL,
    end1 INTEGER NOT NULL,
    start2 INTEGER NOT NULL,
    end2 INTEGER NOT NULL
);

CREATE TABLE co_ortholog (
    gene_key INTEGER NOT NULL,
    family INTEGER NOT NULL,
    copies INTEGER NOT NULL,
    ortholog_key INTEGER NOT NULL,
    is_called BOOLEAN NOT NULL,
    role VARCHAR NOT NULL,
    evidence VARCHAR NOT NULL,
    neighbours BIGINT NOT NULL,
    flank_bases BIGINT NOT NULL
);
INSERT INTO co_ortholog
SELECT unnest([gene_key1, gene_key2]), family, 1, unnest([gene_key2, gene_key1]), true, 'undecided', 'not sought',
       neighbours, 0
FROM (SELECT *, row_number() OVER (ORDER BY gene_key1) AS family FROM candidate WHERE is_called);

CREATE TABLE broken_model (gene_key INTEGER NOT NULL, model VARCHAR NOT NULL, other_key INTEGER NOT NULL);

CREATE VIEW ortholog_pair AS
SELECT gene1.gene_id AS gene1, gene2.gene_id AS gene2,
       if(one.copies = 1, 'one', 'many') || if(two.copies = 1, '-to-one', '-to-many') AS relation,
       CASE WHEN 'collateral' IN (one.role, two.role) THEN false
            WHEN one.role = 'lineal' AND one.copies > 1 AND one.ortholog_key <> two.gene_key THEN false
            WHEN two.role = 'lineal' AND two.copies > 1 AND two.ortholog_key <> one.gene_key THEN false
            WHEN one.role = 'lineal' AND two.role = 'lineal' THEN true END AS is_lineal,
       gene1.name AS name1, gene2.name AS name2, one.family,
       one.is_called AND one.ortholog_key = two.gene_key AS is_called, candidate.score,
       model1.model AS model1, model2.model AS model2, one.gene_key AS gene_key1, two.gene_key AS gene_key2
FROM co_ortholog AS one
JOIN co_ortholog AS two ON two.family = one.family
JOIN gene AS gene1 ON gene1.gene_key = one.gene_key AND gene1.genome = 1
JOIN gene AS gene2 ON gene2.gene_key = two.gene_key AND gene2.genome = 2
LEFT JOIN candidate ON gene_key1 = one.gene_key AND gene_key2 = two.gene_key
LEFT JOIN broken_model AS model1 ON model1.gene_key = one.gene_key
LEFT JOIN broken_model AS model2 ON model2.gene_key = two.gene_key;

CREATE OR REPLACE VIEW ortholog AS
SELECT one.gene_id AS gene1, two.gene_id AS gene2, candidate.score, one.name AS name1, two.name AS name2,
       candidate.evidence,
       greatest(protein_coverage1, round(covered1 / (one."end" - one.start), 4)) AS coverage1,
       greatest(protein_coverage2, round(covered2 / (two."end" - two.start), 4)) AS coverage2,
       rival1 AS runner_up1, rival2 AS runner_up2, nucleotide_bits, protein_bits, candidate.neighbours,
       gene_key1, gene_key2, identity,
       CASE WHEN greatest(rival1, rival2) > 0.95 * candidate.score
                 OR (candidate.neighbours = 0 AND greatest(protein_bits, nucleotide_bits) < 40) THEN 'low'
            WHEN greatest(rival1, rival2) > 0.7 * candidate.score OR greatest(copy1.copies, copy2.copies) > 1
                 OR greatest(protein_bits, nucleotide_bits) < 40
                 OR (candidate.neighbours < 2 AND least(coverage1, coverage2) < 0.7) THEN 'medium'
            ELSE 'high' END AS confidence
FROM candidate
LEFT JOIN hit_coverage USING (gene_key1, gene_key2)
LEFT JOIN protein_alignment USING (gene_key1, gene_key2)
JOIN gene AS one ON one.gene_key = gene_key1
JOIN gene AS two ON two.gene_key = gene_key2
LEFT JOIN co_ortholog AS copy1 ON copy1.gene_key = gene_key1
LEFT JOIN co_ortholog AS copy2 ON copy2.gene_key = gene_key2
WHERE candidate.is_called;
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

CREATE VIEW hit AS
SELECT coalesce(one.gene_key, pair.gene_key1) AS gene_key1, coalesce(two.gene_key, pair.gene_key2) AS gene_key2,
       score, rival1, rival2
FROM class_hit AS pair
LEFT JOIN identical_gene AS one ON one.first_key = pair.gene_key1
LEFT JOIN identical_gene AS two ON two.first_key = pair.gene_key2;

CREATE VIEW hit_coverage AS
SELECT coalesce(one.gene_key, pair.gene_key1) AS gene_key1, coalesce(two.gene_key, pair.gene_key2) AS gene_key2,
       covered1, covered2
FROM class_coverage AS pair
LEFT JOIN identical_gene AS one ON one.first_key = if(is_for_classes, pair.gene_key1, NULL)
LEFT JOIN identical_gene AS two ON two.first_key = if(is_for_classes, pair.gene_key2, NULL);

UPDATE comparison SET format_version = 5;
INSERT INTO protein_alignment VALUES (0, 1, 200, 0.9, 0, 39, 0, 39);
