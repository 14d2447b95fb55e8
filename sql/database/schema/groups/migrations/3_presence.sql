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

-- The symbol and the frequency class of each group, by its annotated genes alone.
ALTER TABLE orthogroup ADD COLUMN name VARCHAR;
ALTER TABLE orthogroup ADD COLUMN frequency_class VARCHAR;
ALTER TABLE unassigned_gene ADD COLUMN symbol VARCHAR;
ALTER TABLE unassigned_gene ADD COLUMN frequency_class VARCHAR;
UPDATE orthogroup SET name = symbol
FROM (SELECT own_group, first(symbol ORDER BY bearers DESC, symbol) AS symbol
      FROM (SELECT orthogroup AS own_group, regexp_replace(name, '_[1-9]\d?$', '') AS symbol, count(*) AS bearers
            FROM gene WHERE name IS NOT NULL GROUP BY ALL)
      GROUP BY own_group)
WHERE own_group = orthogroup.orthogroup;
UPDATE orthogroup SET frequency_class =
    CASE WHEN genomes / total >= 0.99 THEN 'core' WHEN genomes / total >= 0.95 THEN 'soft core' WHEN genomes / total >= 0.15 THEN 'shell' ELSE 'cloud' END
FROM (SELECT count(*) AS total FROM genome);
UPDATE unassigned_gene SET symbol = own_symbol, frequency_class = if(1 / total >= 0.15, 'shell', 'cloud')
FROM (SELECT gene_key AS own_key, regexp_replace(name, '_[1-9]\d?$', '') AS own_symbol, (SELECT count(*) FROM genome) AS total FROM gene)
WHERE own_key = gene_key;
