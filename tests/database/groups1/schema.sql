-- The database of a set of genomes: format 1 of groups.duckdb.
CREATE TABLE genome_set (
    format_version INTEGER NOT NULL,
    tool_version VARCHAR NOT NULL,
    created_at TIMESTAMP NOT NULL,
    folder VARCHAR NOT NULL,
    biotypes VARCHAR,
    genetic_code INTEGER
);
COMMENT ON TABLE genome_set IS 'One row: the format of this file of groups, and the options of the run';
COMMENT ON COLUMN genome_set.format_version IS 'Version of these tables, counted apart from the tool and from the database of a pair';
COMMENT ON COLUMN genome_set.tool_version IS 'The orthoduck release that wrote the file';
COMMENT ON COLUMN genome_set.created_at IS 'When, in UTC';
COMMENT ON COLUMN genome_set.folder IS 'The folder of genomes, as it was given';
COMMENT ON COLUMN genome_set.biotypes IS 'The chosen biotypes, joined by a comma and a space; NULL for all';
COMMENT ON COLUMN genome_set.genetic_code IS 'The translation table that was asked for; NULL for that of each annotation';

CREATE TABLE genome (
    genome VARCHAR NOT NULL,
    path VARCHAR NOT NULL,
    genes_path VARCHAR,
    file_sha256 VARCHAR NOT NULL,
    genes_sha256 VARCHAR,
    content_sha256 VARCHAR NOT NULL
);
COMMENT ON TABLE genome IS 'The genomes, and the files that were read for each';
COMMENT ON COLUMN genome.genome IS 'Its name: the stem of its files, or their folder';
COMMENT ON COLUMN genome.path IS 'The file of its proteins or its DNA';
COMMENT ON COLUMN genome.genes_path IS 'Its annotation; NULL for a proteome without positions';
COMMENT ON COLUMN genome.file_sha256 IS 'SHA-256 of the first file as stored';
COMMENT ON COLUMN genome.genes_sha256 IS 'SHA-256 of the annotation as stored';
COMMENT ON COLUMN genome.content_sha256 IS 'SHA-256 of its proteins and their positions, which is all that the groups rest on';

CREATE TABLE gene (
    gene_key INTEGER NOT NULL,
    genome VARCHAR NOT NULL,
    gene_id VARCHAR NOT NULL,
    orthogroup VARCHAR,
    lineal_group INTEGER,
    is_fused BOOLEAN NOT NULL,
    name VARCHAR,
    description VARCHAR,
    chrom VARCHAR,
    start BIGINT,
    "end" BIGINT,
    strand VARCHAR,
    length INTEGER NOT NULL
);
COMMENT ON TABLE gene IS 'Every gene that has a protein, with its groups';
COMMENT ON COLUMN gene.gene_key IS 'A number from 0 that is unique in this file; ids may recur';
COMMENT ON COLUMN gene.genome IS 'The name of its genome';
COMMENT ON COLUMN gene.gene_id IS 'Its id in the annotation, or else in the headers of its proteins';
COMMENT ON COLUMN gene.orthogroup IS 'Such as OG0000012; NULL if it is unassigned';
COMMENT ON COLUMN gene.lineal_group IS 'Its group in groups.tsv, which lies within the orthogroup and has at most one gene of a genome; or NULL';
COMMENT ON COLUMN gene.is_fused IS 'Whether its model seems to join genes that are apart in other genomes';
COMMENT ON COLUMN gene.name IS 'Its symbol, if the files give one';
COMMENT ON COLUMN gene.description IS 'Its description, if the files give one';
COMMENT ON COLUMN gene.chrom IS 'Its sequence; NULL, like start and end, if it has no position';
COMMENT ON COLUMN gene.start IS '0-based';
COMMENT ON COLUMN gene."end" IS 'Exclusive';
COMMENT ON COLUMN gene.strand IS '+, - or NULL';
COMMENT ON COLUMN gene.length IS 'Amino acids of its longest protein';

CREATE TABLE protein (gene_key INTEGER NOT NULL, letters VARCHAR NOT NULL);
COMMENT ON TABLE protein IS 'The longest protein of each gene';
COMMENT ON COLUMN protein.gene_key IS 'Its gene';
COMMENT ON COLUMN protein.letters IS 'Its amino acids, without the closing stop';

CREATE VIEW gene_count AS
SELECT orthogroup, genome, count(*) AS genes FROM gene WHERE orthogroup IS NOT NULL GROUP BY orthogroup, genome;
COMMENT ON VIEW gene_count IS 'A row for each orthogroup and each genome that is in it';
COMMENT ON COLUMN gene_count.orthogroup IS 'The orthogroup';
COMMENT ON COLUMN gene_count.genome IS 'The genome';
COMMENT ON COLUMN gene_count.genes IS 'Its genes in the orthogroup, at least 1';

CREATE TABLE orthogroup (
    orthogroup VARCHAR NOT NULL,
    genes INTEGER NOT NULL,
    genomes INTEGER NOT NULL,
    lineal_groups INTEGER NOT NULL,
    is_core BOOLEAN NOT NULL,
    is_single_copy BOOLEAN NOT NULL,
    description VARCHAR
);
COMMENT ON TABLE orthogroup IS 'The descendants of one gene of the last common ancestor, with their duplicates';
COMMENT ON COLUMN orthogroup.orthogroup IS 'OG and a number from 0, the largest first. It changes when the genomes do';
COMMENT ON COLUMN orthogroup.genes IS 'How many genes it has';
COMMENT ON COLUMN orthogroup.genomes IS 'How many genomes have a gene in it';
COMMENT ON COLUMN orthogroup.lineal_groups IS 'How many lineal groups lie within it';
COMMENT ON COLUMN orthogroup.is_core IS 'Whether every genome has a gene in it';
COMMENT ON COLUMN orthogroup.is_single_copy IS 'Whether every genome has exactly one';
COMMENT ON COLUMN orthogroup.description IS 'The commonest description of its genes';

CREATE TABLE similarity (
    genome1 VARCHAR NOT NULL,
    genome2 VARCHAR NOT NULL,
    shared_orthogroups INTEGER NOT NULL,
    jaccard DOUBLE NOT NULL,
    orthologs INTEGER,
    identity DOUBLE
);
COMMENT ON TABLE similarity IS 'Every two genomes, in both orders';
COMMENT ON COLUMN similarity.genome1 IS 'One genome';
COMMENT ON COLUMN similarity.genome2 IS 'Another';
COMMENT ON COLUMN similarity.shared_orthogroups IS 'Orthogroups with genes of both';
COMMENT ON COLUMN similarity.jaccard IS 'Those, as a share of the orthogroups with genes of either, where each unassigned gene counts as one more';
COMMENT ON COLUMN similarity.orthologs IS 'One-to-one calls between them; NULL if this pair was not itself compared';
COMMENT ON COLUMN similarity.identity IS 'The median identity of the proteins of those calls, from 0 to 1';

CREATE TABLE step (
    name VARCHAR NOT NULL,
    sha256 VARCHAR NOT NULL,
    tool_version VARCHAR NOT NULL,
    applied_at TIMESTAMP NOT NULL,
    seconds DOUBLE NOT NULL
);
COMMENT ON TABLE step IS 'The SQL files that were applied to this database, in order';
COMMENT ON COLUMN step.name IS 'The path below sql/, without its ending';
COMMENT ON COLUMN step.sha256 IS 'SHA-256 of the SQL text';
COMMENT ON COLUMN step.tool_version IS 'The orthoduck release that applied it';
COMMENT ON COLUMN step.applied_at IS 'When, in UTC';
COMMENT ON COLUMN step.seconds IS 'Its running time, summed over batches';
