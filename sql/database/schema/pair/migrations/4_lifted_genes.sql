-- What became of genome 1's genes in genome 2. The table is empty unless genome 2's genes were lifted.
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
