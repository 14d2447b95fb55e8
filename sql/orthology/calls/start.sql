-- Gives the empty temporary tables protein_hit and chosen_pair.
CREATE OR REPLACE TEMP TABLE protein_hit (
    gene_key1 INTEGER, gene_key2 INTEGER, bits DOUBLE, coverage1 DOUBLE, coverage2 DOUBLE
);
CREATE OR REPLACE TEMP TABLE chosen_pair (gene_key1 INTEGER, gene_key2 INTEGER);
