-- Takes numbered_gene. Gives gene_protein, in which `copy` counts a genome's genes with one protein, and the empty
-- protein_pair, which will hold each alignment twice: as either protein sees it.
CREATE OR REPLACE TEMP TABLE gene_protein AS
SELECT *, row_number() OVER (PARTITION BY protein, gene_key % 2 ORDER BY gene_key) AS copy FROM numbered_gene;

CREATE OR REPLACE TEMP TABLE protein_pair (
    protein BIGINT, other_protein BIGINT, score INTEGER, bits DOUBLE, plain_bits DOUBLE, identity DOUBLE,
    start INTEGER, "end" INTEGER, other_start INTEGER, other_end INTEGER, coverage DOUBLE, other_coverage DOUBLE
);
