-- The orthogroups, counted by genome.
CREATE OR REPLACE VIEW gene_count AS
SELECT orthogroup, genome, count(*) AS genes FROM gene WHERE orthogroup IS NOT NULL GROUP BY orthogroup, genome;
COMMENT ON VIEW gene_count IS 'A row for each orthogroup and each genome that is in it';
COMMENT ON COLUMN gene_count.orthogroup IS 'The orthogroup';
COMMENT ON COLUMN gene_count.genome IS 'The genome';
COMMENT ON COLUMN gene_count.genes IS 'Its genes in the orthogroup, at least 1';
