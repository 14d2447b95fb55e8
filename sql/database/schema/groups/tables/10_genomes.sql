-- The genomes of a folder, and their genes.
CREATE TABLE genome_set (
    format_version INTEGER NOT NULL,
    tool_version VARCHAR NOT NULL,
    created_at TIMESTAMP NOT NULL,
    folder VARCHAR NOT NULL,
    biotypes VARCHAR,
    genetic_code INTEGER,
    species_tree_path VARCHAR,
    rooted_by VARCHAR,
    markers INTEGER,
    next_orthogroup INTEGER,
    next_lineal_group INTEGER
);
COMMENT ON TABLE genome_set IS 'One row: the format of this file of groups, and the options of the run';
COMMENT ON COLUMN genome_set.format_version IS 'Version of these tables, counted apart from the tool and from the database of a pair';
COMMENT ON COLUMN genome_set.tool_version IS 'The orthoduck release that wrote the file';
COMMENT ON COLUMN genome_set.created_at IS 'When, in UTC';
COMMENT ON COLUMN genome_set.folder IS 'The folder of genomes, as it was given';
COMMENT ON COLUMN genome_set.biotypes IS 'The chosen biotypes, joined by a comma and a space; NULL for all';
COMMENT ON COLUMN genome_set.genetic_code IS 'The translation table that was asked for; NULL for that of each annotation';
COMMENT ON COLUMN genome_set.species_tree_path IS 'The file of the species tree that was given; NULL if the tree was inferred';
COMMENT ON COLUMN genome_set.rooted_by IS 'What placed the root of the species tree, in words; NULL in a file first made in format 1, which has no trees';
COMMENT ON COLUMN genome_set.markers IS 'The single-copy genes behind the species tree';
COMMENT ON COLUMN genome_set.next_orthogroup IS 'The lowest number that no run in this folder has given to an orthogroup or an unassigned gene';
COMMENT ON COLUMN genome_set.next_lineal_group IS 'The same for the lineal groups';

CREATE TABLE genome (
    genome VARCHAR NOT NULL,
    path VARCHAR NOT NULL,
    genes_path VARCHAR,
    file_sha256 VARCHAR NOT NULL,
    genes_sha256 VARCHAR,
    content_sha256 VARCHAR NOT NULL,
    has_dna BOOLEAN,
    lifted_from VARCHAR
);
COMMENT ON TABLE genome IS 'The genomes, and the files that were read for each';
COMMENT ON COLUMN genome.genome IS 'Its name: the stem of its files, or their folder';
COMMENT ON COLUMN genome.path IS 'The file of its proteins or its DNA';
COMMENT ON COLUMN genome.genes_path IS 'Its annotation; NULL for a proteome without positions';
COMMENT ON COLUMN genome.file_sha256 IS 'SHA-256 of the first file as stored';
COMMENT ON COLUMN genome.genes_sha256 IS 'SHA-256 of the annotation as stored';
COMMENT ON COLUMN genome.content_sha256 IS 'SHA-256 of its proteins and their positions, which is all that the groups rest on';
COMMENT ON COLUMN genome.has_dna IS 'Whether its DNA was searched for the genes that it lacks; false in a file first made before format 3';
COMMENT ON COLUMN genome.lifted_from IS 'For an assembly without an annotation: the genomes whose genes it was given, joined by a comma and a space; else NULL';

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
    length INTEGER NOT NULL,
    protein_id VARCHAR,
    family INTEGER,
    leaf INTEGER,
    previous_leaf INTEGER,
    next_leaf INTEGER,
    latest_copy INTEGER,
    latest_collateral INTEGER,
    status VARCHAR,
    cause VARCHAR,
    piece_of INTEGER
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
COMMENT ON COLUMN gene.protein_id IS 'The id of that protein in the FASTA header or the annotation; NULL if there is none';
COMMENT ON COLUMN gene.family IS 'A number that it shares with its homologs, which may make several orthogroups; NULL if it has none. It changes from run to run';
COMMENT ON COLUMN gene.leaf IS 'Its number among the leaves of all gene trees, from 0; NULL if it is unassigned';
COMMENT ON COLUMN gene.previous_leaf IS 'The nearest earlier leaf of its tree that is of the same genome; or NULL';
COMMENT ON COLUMN gene.next_leaf IS 'The nearest later one; or NULL';
COMMENT ON COLUMN gene.latest_copy IS 'The nearest node of its gene tree, at or above it, whose parent is a duplication; or NULL';
COMMENT ON COLUMN gene.latest_collateral IS 'The nearest such node whose role is collateral; or NULL';
COMMENT ON COLUMN gene.status IS 'sound; broken, for a pseudogene or a piece of one; or partial, if its model holds only a part of the gene';
COMMENT ON COLUMN gene.cause IS 'Why it is not sound; or NULL';
COMMENT ON COLUMN gene.piece_of IS 'If one gene is annotated as several: on each but the longest piece, the key of that one; else NULL';

CREATE TABLE protein (gene_key INTEGER NOT NULL, letters VARCHAR NOT NULL);
COMMENT ON TABLE protein IS 'The longest protein of each gene';
COMMENT ON COLUMN protein.gene_key IS 'Its gene';
COMMENT ON COLUMN protein.letters IS 'Its amino acids, without the closing stop';

CREATE TABLE allele (allele INTEGER NOT NULL, bases VARCHAR NOT NULL);
COMMENT ON TABLE allele IS 'The distinct coding sequences. The view coding_sequence gives them by gene';
COMMENT ON COLUMN allele.allele IS 'A number from 0';
COMMENT ON COLUMN allele.bases IS 'As in the view';

CREATE TABLE gene_allele (gene_key INTEGER NOT NULL, allele INTEGER NOT NULL);
COMMENT ON TABLE gene_allele IS 'Which coding sequence each gene has, in the genomes with DNA';
COMMENT ON COLUMN gene_allele.gene_key IS 'The gene';
COMMENT ON COLUMN gene_allele.allele IS 'Its row in the table allele';
