-- The status of each gene, and room for coding sequences and for what the DNA shows, which an older file lacks.
ALTER TABLE genome ADD COLUMN has_dna BOOLEAN;
ALTER TABLE genome ADD COLUMN lifted_from VARCHAR;
UPDATE genome SET has_dna = false;

ALTER TABLE gene ADD COLUMN status VARCHAR;
ALTER TABLE gene ADD COLUMN cause VARCHAR;
ALTER TABLE gene ADD COLUMN piece_of INTEGER;
UPDATE gene SET status = if(has_stop, 'broken', 'sound'), cause = if(has_stop, 'early stop', NULL)
FROM (SELECT gene_key AS own_key, contains(letters, '*') AS has_stop FROM protein) WHERE own_key = gene_key;

CREATE TABLE allele (allele INTEGER NOT NULL, bases VARCHAR NOT NULL);
CREATE TABLE gene_allele (gene_key INTEGER NOT NULL, allele INTEGER NOT NULL);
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
