-- Takes gene_protein and nucleotide_hit. Gives gene_place: the genes that can be called, numbered along the sequences,
-- so that a richer annotation on one side parts no neighbours. The sequences lie far apart in this numbering.
CREATE OR REPLACE TEMP TABLE gene_place AS
SELECT gene_key, (sequence_id::BIGINT << 32) + row_number() OVER (ORDER BY gene_key % 2, gene_key) AS place,
       strand = '-' AS is_reverse, protein, coalesce(copy, 1) AS copy
FROM gene LEFT JOIN gene_protein USING (gene_key)
WHERE protein NOT NULL OR gene_key IN (SELECT unnest([gene_key1, gene_key2]) FROM nucleotide_hit);

CREATE OR REPLACE TEMP TABLE chosen_pair (gene_key1 INTEGER, gene_key2 INTEGER, neighbours BIGINT);
CREATE OR REPLACE TEMP TABLE flanked_pair (gene_key1 INTEGER, gene_key2 INTEGER);
