-- Takes numbered_gene. Gives gene_protein, in which copy_number counts a genome's genes that have one and the same
-- protein; and the empty protein_pair, which will hold each alignment twice: as either protein sees it.
CREATE OR REPLACE TEMP TABLE gene_protein AS
SELECT gene_key, genome, protein::INTEGER AS protein, length,
       row_number() OVER (PARTITION BY protein, genome ORDER BY gene_key) AS copy_number
FROM numbered_gene;

CREATE OR REPLACE TEMP TABLE protein_pair (
    protein INTEGER,
    other_protein INTEGER,
    raw_score INTEGER,
    bit_score DOUBLE,
    bits DOUBLE,  -- the significance, which tells homologs from chance
    uncorrected_bits DOUBLE,  -- the same without the correction for composition, which ranks homologs
    identity DOUBLE,
    start INTEGER,
    "end" INTEGER,
    other_start INTEGER,
    other_end INTEGER,
    coverage DOUBLE,
    other_coverage DOUBLE
);
