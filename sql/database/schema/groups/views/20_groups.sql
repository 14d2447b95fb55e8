-- The orthogroups, counted by genome.
CREATE OR REPLACE VIEW gene_count AS
SELECT orthogroup, genome, count(DISTINCT coalesce(piece_of, gene_key)) AS genes
FROM gene WHERE orthogroup IS NOT NULL GROUP BY orthogroup, genome;
COMMENT ON VIEW gene_count IS 'A row for each orthogroup and each genome that is in it';
COMMENT ON COLUMN gene_count.orthogroup IS 'The orthogroup';
COMMENT ON COLUMN gene_count.genome IS 'The genome';
COMMENT ON COLUMN gene_count.genes IS 'Its annotated genes in the orthogroup, sound or not; at least 1. The pieces of one gene count once';

CREATE OR REPLACE VIEW similarity AS
WITH computed AS (
    SELECT one.genome AS genome1, two.genome AS genome2,
           bit_count(one.orthogroups & two.orthogroups)::INTEGER AS shared_orthogroups,
           shared_orthogroups / (one.size + two.size - shared_orthogroups) AS jaccard,
           bit_count(one.lineal_groups & two.lineal_groups)::INTEGER AS orthologs, NULL::DOUBLE AS identity
    FROM genome_content AS one JOIN genome_content AS two ON one.genome <> two.genome
)
SELECT * FROM stored_similarity
UNION ALL
SELECT * FROM computed ANTI JOIN stored_similarity USING (genome1, genome2)
ORDER BY genome1, genome2;
COMMENT ON VIEW similarity IS 'Every two genomes, in both orders';
COMMENT ON COLUMN similarity.genome1 IS 'One genome';
COMMENT ON COLUMN similarity.genome2 IS 'Another';
COMMENT ON COLUMN similarity.shared_orthogroups IS 'Orthogroups with genes of both';
COMMENT ON COLUMN similarity.jaccard IS 'Those, as a share of the orthogroups with genes of either, where each unassigned gene counts as one more';
COMMENT ON COLUMN similarity.orthologs IS 'Lineal groups with a gene of both';
COMMENT ON COLUMN similarity.identity IS 'The median identity of their proteins, from 0 to 1, in an even sample of at most 500 of those groups, and of fewer for many genomes. Of more than eight genomes, each has it only with its nearest relative; else NULL';
