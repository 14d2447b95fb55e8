-- Protein alignments, co-orthologs, split and fused gene models, and a confidence for each call.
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
