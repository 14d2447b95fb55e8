-- Takes scored_pair. Gives the view homolog: each eligible pair, as either of its genes sees it, with that gene's top score.
CREATE OR REPLACE TEMP VIEW seen_from_gene AS
SELECT gene_key1 AS gene_key, gene_key2 AS ortholog_key, rank1 AS rank, score, nucleotide_bits, identity, neighbours
FROM scored_pair WHERE is_eligible
UNION ALL
SELECT gene_key2, gene_key1, rank2, score, nucleotide_bits, identity, neighbours
FROM scored_pair WHERE is_eligible;

CREATE OR REPLACE TEMP TABLE gene_top AS
SELECT gene_key, max(score) AS top_score FROM seen_from_gene GROUP BY gene_key;

CREATE OR REPLACE TEMP VIEW homolog AS
SELECT *, score = top_score AS is_best FROM seen_from_gene JOIN gene_top USING (gene_key);
