-- The hit scores with each class of identical genes expanded, and the reciprocal best hits among them.
CREATE OR REPLACE VIEW hit AS
SELECT coalesce(one.gene_key, pair.gene_key1) AS gene_key1, coalesce(two.gene_key, pair.gene_key2) AS gene_key2,
       score, rival1, rival2
FROM class_hit AS pair
LEFT JOIN identical_gene AS one ON one.first_key = pair.gene_key1
LEFT JOIN identical_gene AS two ON two.first_key = pair.gene_key2;
COMMENT ON VIEW hit IS 'Each gene pair that shares a matched region of a nem';
COMMENT ON COLUMN hit.gene_key1 IS 'The gene of genome 1';
COMMENT ON COLUMN hit.gene_key2 IS 'The gene of genome 2';
COMMENT ON COLUMN hit.score IS 'Summed length of their matched regions';
COMMENT ON COLUMN hit.rival1 IS 'The top score of gene 1 with any other gene; 0 if none';
COMMENT ON COLUMN hit.rival2 IS 'The same for gene 2';

CREATE OR REPLACE VIEW hit_coverage AS
SELECT coalesce(one.gene_key, pair.gene_key1) AS gene_key1, coalesce(two.gene_key, pair.gene_key2) AS gene_key2,
       covered1, covered2
FROM class_coverage AS pair
LEFT JOIN identical_gene AS one ON one.first_key = CASE WHEN is_for_classes THEN pair.gene_key1 END
LEFT JOIN identical_gene AS two ON two.first_key = CASE WHEN is_for_classes THEN pair.gene_key2 END;
COMMENT ON VIEW hit_coverage IS 'For each reciprocal best hit or called pair, the bases inside its matched regions, each counted once';
COMMENT ON COLUMN hit_coverage.gene_key1 IS 'The gene of genome 1';
COMMENT ON COLUMN hit_coverage.gene_key2 IS 'The gene of genome 2';
COMMENT ON COLUMN hit_coverage.covered1 IS 'Bases of gene 1';
COMMENT ON COLUMN hit_coverage.covered2 IS 'Bases of gene 2';

CREATE OR REPLACE VIEW rbh AS
SELECT one.gene_id AS gene1, two.gene_id AS gene2, score, one.name AS name1, two.name AS name2,
       round(covered1 / (one."end" - one.start), 4) AS coverage1,
       round(covered2 / (two."end" - two.start), 4) AS coverage2,
       rival1 AS runner_up1, rival2 AS runner_up2, score IN (rival1, rival2) AS tied, gene_key1, gene_key2
FROM hit
JOIN hit_coverage USING (gene_key1, gene_key2)
JOIN gene AS one ON one.gene_key = gene_key1
JOIN gene AS two ON two.gene_key = gene_key2
WHERE score >= greatest(rival1, rival2);
COMMENT ON VIEW rbh IS 'Reciprocal best hits by nems, as Gao and Miller define them; tied pairs are all listed';
COMMENT ON COLUMN rbh.gene1 IS 'Id of the gene in genome 1';
COMMENT ON COLUMN rbh.gene2 IS 'Id of the gene in genome 2';
COMMENT ON COLUMN rbh.score IS 'Summed length of their matched regions';
COMMENT ON COLUMN rbh.name1 IS 'Symbol of gene 1';
COMMENT ON COLUMN rbh.name2 IS 'Symbol of gene 2';
COMMENT ON COLUMN rbh.coverage1 IS 'Share of gene 1 inside the matched regions';
COMMENT ON COLUMN rbh.coverage2 IS 'Share of gene 2 inside the matched regions';
COMMENT ON COLUMN rbh.runner_up1 IS 'The top score of gene 1 with any other gene; 0 if none';
COMMENT ON COLUMN rbh.runner_up2 IS 'The same for gene 2';
COMMENT ON COLUMN rbh.tied IS 'One of the genes has the same score with another gene';
COMMENT ON COLUMN rbh.gene_key1 IS 'Key of gene 1 in the table gene';
COMMENT ON COLUMN rbh.gene_key2 IS 'Key of gene 2 in the table gene';
