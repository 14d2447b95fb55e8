-- Takes ranked_pair, and fills the table hit.
DELETE FROM hit;
DELETE FROM hit_coverage;
INSERT INTO hit FROM ranked_pair ORDER BY gene_key1, gene_key2;
