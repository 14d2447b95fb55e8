-- Format 1 as it was released. Never edit this: users hold such files.
CREATE TABLE comparison (
    format_version INTEGER NOT NULL,
    tool_version VARCHAR NOT NULL,
    created_at TIMESTAMP NOT NULL,
    min_length BIGINT NOT NULL,
    keep VARCHAR NOT NULL,
    strands VARCHAR NOT NULL,
    engine VARCHAR NOT NULL
);
COMMENT ON TABLE comparison IS 'One row: the format of this orthoduck file and the parameters of the comparison';
COMMENT ON COLUMN comparison.format_version IS 'Version of the tables and views, counted apart from the tool';
COMMENT ON COLUMN comparison.tool_version IS 'The orthoduck release that wrote the file';
COMMENT ON COLUMN comparison.created_at IS 'When, in UTC';
COMMENT ON COLUMN comparison.min_length IS 'The shortest match searched for';
COMMENT ON COLUMN comparison.keep IS 'Which occurrences are listed: nem, non-nested or all';
COMMENT ON COLUMN comparison.strands IS 'both or forward';
COMMENT ON COLUMN comparison.engine IS 'partitioned or suffix-array; only maxmer ids depend on it';

CREATE TABLE genome (
    genome TINYINT NOT NULL,
    name VARCHAR NOT NULL,
    path VARCHAR NOT NULL,
    file_sha256 VARCHAR,
    sequence_sha256 VARCHAR NOT NULL,
    included VARCHAR,
    excluded VARCHAR
);
COMMENT ON TABLE genome IS 'The two input genomes';
COMMENT ON COLUMN genome.genome IS '1 or 2';
COMMENT ON COLUMN genome.name IS 'The file name without its folder and format endings';
COMMENT ON COLUMN genome.path IS 'The path as it was given';
COMMENT ON COLUMN genome.file_sha256 IS 'SHA-256 of the file as stored; NULL if only chosen sequences were read';
COMMENT ON COLUMN genome.sequence_sha256 IS 'SHA-256 of the names, bases and masking read, whatever the file format';
COMMENT ON COLUMN genome.included IS 'Names or patterns of the chosen sequences, joined by a comma and a space; NULL for all';
COMMENT ON COLUMN genome.excluded IS 'Names or patterns of the sequences left out, likewise; NULL for none';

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
CREATE TABLE sequence (
    sequence_id INTEGER NOT NULL,
    genome TINYINT NOT NULL,
    name VARCHAR NOT NULL,
    description VARCHAR NOT NULL,
    length BIGINT NOT NULL
);
COMMENT ON TABLE sequence IS 'The chromosomes or contigs of both genomes';
COMMENT ON COLUMN sequence.sequence_id IS 'From 0 in input order, genome 1 first; unique over both genomes';
COMMENT ON COLUMN sequence.genome IS '1 or 2';
COMMENT ON COLUMN sequence.name IS 'The header up to its first white space';
COMMENT ON COLUMN sequence.description IS 'The rest of the header';
COMMENT ON COLUMN sequence.length IS 'Letters, N included';

CREATE TABLE segment (
    sequence_id INTEGER NOT NULL,
    start BIGINT NOT NULL,
    "end" BIGINT NOT NULL,
    text_start BIGINT NOT NULL
);
COMMENT ON TABLE segment IS 'Each unbroken run of A, C, G and T. End to end, the segments form the joined text';
COMMENT ON COLUMN segment.sequence_id IS 'Its sequence';
COMMENT ON COLUMN segment.start IS '0-based start in the sequence';
COMMENT ON COLUMN segment."end" IS 'Half-open end in the sequence';
COMMENT ON COLUMN segment.text_start IS 'Position of its first base in the joined text';

CREATE TABLE bases (chunk BIGINT NOT NULL, bits BIGINT NOT NULL);
COMMENT ON TABLE bases IS 'The joined text at 2 bits a base';
COMMENT ON COLUMN bases.chunk IS 'Position in the joined text, divided by 32';
COMMENT ON COLUMN bases.bits IS '32 bases, the first in the highest bits: A 0, C 1, G 2, T 3';

CREATE TABLE masked (sequence_id INTEGER NOT NULL, start BIGINT NOT NULL, "end" BIGINT NOT NULL);
COMMENT ON TABLE masked IS 'Soft-masking: each run of lower-case letters. It never affects matching';
COMMENT ON COLUMN masked.sequence_id IS 'Its sequence';
COMMENT ON COLUMN masked.start IS '0-based start';
COMMENT ON COLUMN masked."end" IS 'Half-open end';

CREATE VIEW gap AS
SELECT sequence_id, coalesce(lag("end") OVER (PARTITION BY sequence_id ORDER BY start), 0) AS start,
       bounds.start AS "end"
FROM (SELECT sequence_id, start, "end" FROM segment
      UNION ALL SELECT sequence_id, length, length FROM sequence) AS bounds
QUALIFY coalesce(lag(bounds."end") OVER (PARTITION BY sequence_id ORDER BY bounds.start), 0) < bounds.start;
COMMENT ON VIEW gap IS 'Each run of N or other letters that match nothing';
COMMENT ON COLUMN gap.sequence_id IS 'Its sequence';
COMMENT ON COLUMN gap.start IS '0-based start';
COMMENT ON COLUMN gap."end" IS 'Half-open end';
CREATE TYPE strand AS ENUM ('+', '-');
CREATE TYPE letter AS ENUM ('A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', 'J', 'K', 'L', 'M',
                            'N', 'O', 'P', 'Q', 'R', 'S', 'T', 'U', 'V', 'W', 'X', 'Y', 'Z');
CREATE TYPE occurrence_class AS ENUM ('unique super', 'non-unique super', 'non-nested local', 'nested local');

CREATE TABLE maxmer (
    maxmer_id BIGINT NOT NULL,
    length BIGINT NOT NULL,
    is_palindrome BOOLEAN NOT NULL,
    is_super BOOLEAN NOT NULL,
    non_nested1 BIGINT NOT NULL,
    non_nested2 BIGINT NOT NULL
);
COMMENT ON TABLE maxmer IS 'Each string that forms a maximal match and has a listed occurrence';
COMMENT ON COLUMN maxmer.maxmer_id IS 'From 0; the same whatever the threads or the memory';
COMMENT ON COLUMN maxmer.length IS 'Letters';
COMMENT ON COLUMN maxmer.is_palindrome IS 'It equals its reverse complement, and both strands were searched';
COMMENT ON COLUMN maxmer.is_super IS 'No two occurrences share a left or a right letter; otherwise it is local';
COMMENT ON COLUMN maxmer.non_nested1 IS 'Non-nested sites in genome 1. The maxmer has non_nested1 * non_nested2 nems';
COMMENT ON COLUMN maxmer.non_nested2 IS 'Non-nested occurrences in genome 2';

CREATE TABLE occurrence (
    maxmer_id BIGINT NOT NULL,
    genome TINYINT NOT NULL,
    sequence_id INTEGER NOT NULL,
    start BIGINT NOT NULL,
    length BIGINT NOT NULL,
    strand strand NOT NULL,
    left_letter letter,
    right_letter letter,
    class occurrence_class NOT NULL,
    is_paired BOOLEAN NOT NULL
);
COMMENT ON TABLE occurrence IS 'The listed occurrences of each maxmer';
COMMENT ON COLUMN occurrence.maxmer_id IS 'Its maxmer';
COMMENT ON COLUMN occurrence.genome IS '1 or 2';
COMMENT ON COLUMN occurrence.sequence_id IS 'Its sequence';
COMMENT ON COLUMN occurrence.start IS '0-based start on the forward strand';
COMMENT ON COLUMN occurrence.length IS 'The length of its maxmer, repeated to spare a join';
COMMENT ON COLUMN occurrence.strand IS 'The strand on which it reads as the maxmer';
COMMENT ON COLUMN occurrence.left_letter IS 'The letter before it, as the maxmer reads; NULL at an end or an N';
COMMENT ON COLUMN occurrence.right_letter IS 'The letter after it, likewise';
COMMENT ON COLUMN occurrence.class IS 'unique super, non-unique super, non-nested local or nested local';
COMMENT ON COLUMN occurrence.is_paired IS 'False for the reverse reading of a palindrome in genome 1, which would repeat its matches';

CREATE TABLE census (
    maxmer_id BIGINT NOT NULL,
    genome TINYINT NOT NULL,
    left_letter letter,
    right_letter letter,
    occurrences BIGINT NOT NULL
);
COMMENT ON TABLE census IS 'The occurrences of listed maxmers that were counted and not listed; all are nested';
COMMENT ON COLUMN census.maxmer_id IS 'Their maxmer';
COMMENT ON COLUMN census.genome IS '1 or 2';
COMMENT ON COLUMN census.left_letter IS 'Their left letter';
COMMENT ON COLUMN census.right_letter IS 'Their right letter';
COMMENT ON COLUMN census.occurrences IS 'How many have this context';
CREATE VIEW nem AS
SELECT sequence1.name AS chrom1, one.start AS start1, one.start + one.length AS end1,
       sequence2.name AS chrom2, two.start AS start2, two.start + two.length AS end2,
       CASE WHEN one.strand = two.strand THEN '+' ELSE '-' END AS strand, one.length,
       CASE
           WHEN one.class = 'non-nested local'::occurrence_class THEN 4
           WHEN one.class <> two.class THEN 2
           WHEN one.class = 'unique super'::occurrence_class THEN 1
           ELSE 3
       END AS category,
       one.maxmer_id, one.sequence_id AS sequence_id1, two.sequence_id AS sequence_id2
FROM occurrence AS one
JOIN occurrence AS two ON two.maxmer_id = one.maxmer_id
JOIN sequence AS sequence1 ON sequence1.sequence_id = one.sequence_id
JOIN sequence AS sequence2 ON sequence2.sequence_id = two.sequence_id
WHERE one.genome = 1 AND one.is_paired AND two.genome = 2
  AND one.class <> 'nested local'::occurrence_class AND two.class <> 'nested local'::occurrence_class;
COMMENT ON VIEW nem IS 'Non-embedded maximal matches: the candidates for lineal orthologs';
COMMENT ON COLUMN nem.chrom1 IS 'Sequence in genome 1';
COMMENT ON COLUMN nem.start1 IS '0-based start';
COMMENT ON COLUMN nem.end1 IS 'Half-open end';
COMMENT ON COLUMN nem.chrom2 IS 'Sequence in genome 2';
COMMENT ON COLUMN nem.start2 IS '0-based start on the forward strand';
COMMENT ON COLUMN nem.end2 IS 'Half-open end on the forward strand';
COMMENT ON COLUMN nem.strand IS '- if genome 2 matches as its reverse complement, else +';
COMMENT ON COLUMN nem.length IS 'Bases';
COMMENT ON COLUMN nem.category IS '1 two unique supers, 2 one unique super, 3 two non-unique supers, 4 two non-nested locals';
COMMENT ON COLUMN nem.maxmer_id IS 'Its maxmer';
COMMENT ON COLUMN nem.sequence_id1 IS 'Id of chrom1';
COMMENT ON COLUMN nem.sequence_id2 IS 'Id of chrom2';

CREATE VIEW mum AS SELECT * FROM nem WHERE category = 1;
COMMENT ON VIEW mum IS 'The nems whose string occurs once in each genome, counting every strand searched';
COMMENT ON COLUMN mum.chrom1 IS 'Sequence in genome 1';
COMMENT ON COLUMN mum.start1 IS '0-based start';
COMMENT ON COLUMN mum.end1 IS 'Half-open end';
COMMENT ON COLUMN mum.chrom2 IS 'Sequence in genome 2';
COMMENT ON COLUMN mum.start2 IS '0-based start on the forward strand';
COMMENT ON COLUMN mum.end2 IS 'Half-open end on the forward strand';
COMMENT ON COLUMN mum.strand IS '- if genome 2 matches as its reverse complement, else +';
COMMENT ON COLUMN mum.length IS 'Bases';
COMMENT ON COLUMN mum.category IS 'Always 1';
COMMENT ON COLUMN mum.maxmer_id IS 'Its maxmer';
COMMENT ON COLUMN mum.sequence_id1 IS 'Id of chrom1';
COMMENT ON COLUMN mum.sequence_id2 IS 'Id of chrom2';
CREATE TABLE annotation (
    genome TINYINT NOT NULL,
    path VARCHAR NOT NULL,
    format VARCHAR NOT NULL,
    sha256 VARCHAR NOT NULL,
    biotypes VARCHAR
);
COMMENT ON TABLE annotation IS 'The source of the genes of each annotated genome';
COMMENT ON COLUMN annotation.genome IS '1 or 2';
COMMENT ON COLUMN annotation.path IS 'The path as it was given';
COMMENT ON COLUMN annotation.format IS 'The format that its content showed';
COMMENT ON COLUMN annotation.sha256 IS 'SHA-256 of the file as stored; for a dump, of its gene table';
COMMENT ON COLUMN annotation.biotypes IS 'The biotypes chosen, joined by a comma and a space; NULL for all';

CREATE TABLE gene (
    gene_key INTEGER NOT NULL,
    genome TINYINT NOT NULL,
    gene_id VARCHAR NOT NULL,
    name VARCHAR,
    biotype VARCHAR,
    description VARCHAR,
    sequence_id INTEGER NOT NULL,
    start BIGINT NOT NULL,
    "end" BIGINT NOT NULL,
    strand strand
);
COMMENT ON TABLE gene IS 'The genes of both genomes';
COMMENT ON COLUMN gene.gene_key IS 'Unique over both genomes: twice its rank by position in its genome, plus genome - 1';
COMMENT ON COLUMN gene.genome IS '1 or 2';
COMMENT ON COLUMN gene.gene_id IS 'Its id in the annotation; one id may recur, as on X and Y';
COMMENT ON COLUMN gene.name IS 'Its symbol';
COMMENT ON COLUMN gene.biotype IS 'Such as protein_coding';
COMMENT ON COLUMN gene.description IS 'Its description or product';
COMMENT ON COLUMN gene.sequence_id IS 'Its sequence';
COMMENT ON COLUMN gene.start IS '0-based start';
COMMENT ON COLUMN gene."end" IS 'Half-open end; beyond the sequence length for a gene across the origin';
COMMENT ON COLUMN gene.strand IS 'NULL if the annotation gives none';

CREATE VIEW gene_span AS
SELECT gene_key, gene.genome, sequence_id, start, least("end", length) AS "end"
FROM gene JOIN sequence USING (sequence_id)
UNION ALL
SELECT gene_key, gene.genome, sequence_id, 0, "end" - length
FROM gene JOIN sequence USING (sequence_id)
WHERE "end" > length;
COMMENT ON VIEW gene_span IS 'The intervals that each gene covers: one, or two for a gene across the origin';
COMMENT ON COLUMN gene_span.gene_key IS 'Its gene';
COMMENT ON COLUMN gene_span.genome IS '1 or 2';
COMMENT ON COLUMN gene_span.sequence_id IS 'Its sequence';
COMMENT ON COLUMN gene_span.start IS '0-based start';
COMMENT ON COLUMN gene_span."end" IS 'Half-open end';

CREATE TABLE coding_piece (
    gene_key INTEGER NOT NULL,
    transcript VARCHAR NOT NULL,
    piece INTEGER NOT NULL,
    sequence_id INTEGER NOT NULL,
    start BIGINT NOT NULL,
    "end" BIGINT NOT NULL,
    strand strand NOT NULL,
    phase TINYINT NOT NULL,
    genetic_code INTEGER
);
COMMENT ON TABLE coding_piece IS 'The coding sequence of each transcript; a piece across the origin is cut in two';
COMMENT ON COLUMN coding_piece.gene_key IS 'Its gene';
COMMENT ON COLUMN coding_piece.transcript IS 'Tells the coding sequences of one gene apart';
COMMENT ON COLUMN coding_piece.piece IS 'From 0, in the order of translation';
COMMENT ON COLUMN coding_piece.sequence_id IS 'Its sequence';
COMMENT ON COLUMN coding_piece.start IS '0-based start';
COMMENT ON COLUMN coding_piece."end" IS 'Half-open end';
COMMENT ON COLUMN coding_piece.strand IS 'The strand that is translated';
COMMENT ON COLUMN coding_piece.phase IS 'Bases to skip before its first whole codon';
COMMENT ON COLUMN coding_piece.genetic_code IS 'NCBI translation table; NULL if the annotation names none, 0 if unreadable';
CREATE TABLE hit (
    gene_key1 INTEGER NOT NULL,
    gene_key2 INTEGER NOT NULL,
    score BIGINT NOT NULL,
    rival1 BIGINT NOT NULL,
    rival2 BIGINT NOT NULL
);
COMMENT ON TABLE hit IS 'Each gene pair that shares a matched region of a nem';
COMMENT ON COLUMN hit.gene_key1 IS 'The gene of genome 1';
COMMENT ON COLUMN hit.gene_key2 IS 'The gene of genome 2';
COMMENT ON COLUMN hit.score IS 'Summed length of their matched regions';
COMMENT ON COLUMN hit.rival1 IS 'The top score of gene 1 with any other gene; 0 if none';
COMMENT ON COLUMN hit.rival2 IS 'The same for gene 2';

CREATE TABLE hit_coverage (
    gene_key1 INTEGER NOT NULL,
    gene_key2 INTEGER NOT NULL,
    covered1 BIGINT NOT NULL,
    covered2 BIGINT NOT NULL
);
COMMENT ON TABLE hit_coverage IS 'For each reciprocal best hit or called pair, the bases inside its matched regions, each counted once';
COMMENT ON COLUMN hit_coverage.gene_key1 IS 'The gene of genome 1';
COMMENT ON COLUMN hit_coverage.gene_key2 IS 'The gene of genome 2';
COMMENT ON COLUMN hit_coverage.covered1 IS 'Bases of gene 1';
COMMENT ON COLUMN hit_coverage.covered2 IS 'Bases of gene 2';

CREATE VIEW rbh AS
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
CREATE TABLE protein (
    gene_key INTEGER NOT NULL,
    letters VARCHAR NOT NULL,
    genetic_code INTEGER NOT NULL,
    has_inner_stop BOOLEAN NOT NULL,
    has_partial_codon BOOLEAN NOT NULL,
    has_unknown_code BOOLEAN NOT NULL
);
COMMENT ON TABLE protein IS 'The translation of the longest coding sequence of each gene';
COMMENT ON COLUMN protein.gene_key IS 'Its gene';
COMMENT ON COLUMN protein.letters IS 'Amino acids, without the closing stop. X (a codon with an N) and * match nothing';
COMMENT ON COLUMN protein.genetic_code IS 'The NCBI translation table that was used';
COMMENT ON COLUMN protein.has_inner_stop IS 'A stop codon lies before the end';
COMMENT ON COLUMN protein.has_partial_codon IS 'Bases were left over at either end';
COMMENT ON COLUMN protein.has_unknown_code IS 'The annotation names a table that is not known, so table 1 was used';

CREATE TABLE protein_maxmer (
    maxmer_id BIGINT NOT NULL,
    length BIGINT NOT NULL,
    is_super BOOLEAN NOT NULL,
    non_nested1 BIGINT NOT NULL,
    non_nested2 BIGINT NOT NULL
);
COMMENT ON TABLE protein_maxmer IS 'Each string of amino acids that forms a nem';
COMMENT ON COLUMN protein_maxmer.maxmer_id IS 'From 0';
COMMENT ON COLUMN protein_maxmer.length IS 'Amino acids';
COMMENT ON COLUMN protein_maxmer.is_super IS 'No two occurrences share a left or a right letter; otherwise it is local';
COMMENT ON COLUMN protein_maxmer.non_nested1 IS 'Non-nested occurrences in genome 1';
COMMENT ON COLUMN protein_maxmer.non_nested2 IS 'Non-nested occurrences in genome 2';

CREATE TABLE protein_occurrence (
    maxmer_id BIGINT NOT NULL,
    genome TINYINT NOT NULL,
    gene_key INTEGER NOT NULL,
    start BIGINT NOT NULL,
    length BIGINT NOT NULL,
    left_letter letter,
    right_letter letter,
    class occurrence_class NOT NULL
);
COMMENT ON TABLE protein_occurrence IS 'The non-nested occurrences of each protein maxmer';
COMMENT ON COLUMN protein_occurrence.maxmer_id IS 'Its maxmer';
COMMENT ON COLUMN protein_occurrence.genome IS '1 or 2';
COMMENT ON COLUMN protein_occurrence.gene_key IS 'Its gene';
COMMENT ON COLUMN protein_occurrence.start IS '0-based start in the protein';
COMMENT ON COLUMN protein_occurrence.length IS 'The length of its maxmer';
COMMENT ON COLUMN protein_occurrence.left_letter IS 'The amino acid before it; NULL at an end, an X or a stop';
COMMENT ON COLUMN protein_occurrence.right_letter IS 'The amino acid after it, likewise';
COMMENT ON COLUMN protein_occurrence.class IS 'unique super, non-unique super or non-nested local';

CREATE TABLE protein_census (
    maxmer_id BIGINT NOT NULL,
    genome TINYINT NOT NULL,
    left_letter letter,
    right_letter letter,
    occurrences BIGINT NOT NULL
);
COMMENT ON TABLE protein_census IS 'The nested occurrences of the protein maxmers, counted by context';
COMMENT ON COLUMN protein_census.maxmer_id IS 'Their maxmer';
COMMENT ON COLUMN protein_census.genome IS '1 or 2';
COMMENT ON COLUMN protein_census.left_letter IS 'Their left letter';
COMMENT ON COLUMN protein_census.right_letter IS 'Their right letter';
COMMENT ON COLUMN protein_census.occurrences IS 'How many have this context';

CREATE VIEW protein_nem AS
SELECT gene1.gene_id AS gene1, one.start AS start1, one.start + one.length AS end1,
       gene2.gene_id AS gene2, two.start AS start2, two.start + two.length AS end2, one.length,
       CASE
           WHEN one.class = 'non-nested local'::occurrence_class THEN 4
           WHEN one.class <> two.class THEN 2
           WHEN one.class = 'unique super'::occurrence_class THEN 1
           ELSE 3
       END AS category,
       one.maxmer_id, one.gene_key AS gene_key1, two.gene_key AS gene_key2
FROM protein_occurrence AS one
JOIN protein_occurrence AS two ON two.maxmer_id = one.maxmer_id
JOIN gene AS gene1 ON gene1.gene_key = one.gene_key
JOIN gene AS gene2 ON gene2.gene_key = two.gene_key
WHERE one.genome = 1 AND two.genome = 2;
COMMENT ON VIEW protein_nem IS 'Non-embedded maximal matches between the proteins';
COMMENT ON COLUMN protein_nem.gene1 IS 'Id of the gene in genome 1';
COMMENT ON COLUMN protein_nem.start1 IS '0-based start in its protein';
COMMENT ON COLUMN protein_nem.end1 IS 'Half-open end';
COMMENT ON COLUMN protein_nem.gene2 IS 'Id of the gene in genome 2';
COMMENT ON COLUMN protein_nem.start2 IS '0-based start in its protein';
COMMENT ON COLUMN protein_nem.end2 IS 'Half-open end';
COMMENT ON COLUMN protein_nem.length IS 'Amino acids';
COMMENT ON COLUMN protein_nem.category IS 'As in the view nem';
COMMENT ON COLUMN protein_nem.maxmer_id IS 'Its row in protein_maxmer';
COMMENT ON COLUMN protein_nem.gene_key1 IS 'Key of gene 1 in the table gene';
COMMENT ON COLUMN protein_nem.gene_key2 IS 'Key of gene 2 in the table gene';
CREATE TABLE candidate (
    gene_key1 INTEGER NOT NULL,
    gene_key2 INTEGER NOT NULL,
    score DOUBLE NOT NULL,
    nucleotide_bits DOUBLE NOT NULL,
    protein_bits DOUBLE NOT NULL,
    neighbours INTEGER NOT NULL,
    evidence VARCHAR NOT NULL,
    protein_coverage1 DOUBLE,
    protein_coverage2 DOUBLE,
    rival1 DOUBLE NOT NULL,
    rival2 DOUBLE NOT NULL,
    is_eligible BOOLEAN NOT NULL,
    is_called BOOLEAN NOT NULL
);
COMMENT ON TABLE candidate IS 'Each gene pair with at least 10 bits of nucleotide or protein evidence';
COMMENT ON COLUMN candidate.gene_key1 IS 'The gene of genome 1';
COMMENT ON COLUMN candidate.gene_key2 IS 'The gene of genome 2';
COMMENT ON COLUMN candidate.score IS '(protein_bits + nucleotide_bits / 10) * (1 + neighbours / 10)';
COMMENT ON COLUMN candidate.nucleotide_bits IS 'Evidence of the nucleotide nems: -log2 of its chance in two such genes';
COMMENT ON COLUMN candidate.protein_bits IS 'Evidence of the proteins, likewise; 0 if below 10';
COMMENT ON COLUMN candidate.neighbours IS 'Called pairs within four genes of both, from 0 to 8';
COMMENT ON COLUMN candidate.evidence IS 'Which of nucleotide, protein and neighbours speak for the pair, joined by +';
COMMENT ON COLUMN candidate.protein_coverage1 IS 'Share of protein 1 on the scored diagonals; NULL without protein evidence';
COMMENT ON COLUMN candidate.protein_coverage2 IS 'The same for protein 2';
COMMENT ON COLUMN candidate.rival1 IS 'The top score of gene 1 with any other gene; 0 if none';
COMMENT ON COLUMN candidate.rival2 IS 'The same for gene 2';
COMMENT ON COLUMN candidate.is_eligible IS 'Its evidence is above the floor, which the number of genes sets and agreeing neighbours lower';
COMMENT ON COLUMN candidate.is_called IS 'It is in the view ortholog';

CREATE VIEW ortholog AS
SELECT one.gene_id AS gene1, two.gene_id AS gene2, score, one.name AS name1, two.name AS name2, evidence,
       greatest(protein_coverage1, round(covered1 / (one."end" - one.start), 4)) AS coverage1,
       greatest(protein_coverage2, round(covered2 / (two."end" - two.start), 4)) AS coverage2,
       rival1 AS runner_up1, rival2 AS runner_up2, nucleotide_bits, protein_bits, neighbours, gene_key1, gene_key2
FROM candidate
LEFT JOIN hit_coverage USING (gene_key1, gene_key2)
JOIN gene AS one ON one.gene_key = gene_key1
JOIN gene AS two ON two.gene_key = gene_key2
WHERE is_called;
COMMENT ON VIEW ortholog IS 'One-to-one orthologs, from nucleotide nems, protein nems and neighbouring genes';
COMMENT ON COLUMN ortholog.gene1 IS 'Id of the gene in genome 1';
COMMENT ON COLUMN ortholog.gene2 IS 'Id of the gene in genome 2';
COMMENT ON COLUMN ortholog.score IS '(protein_bits + nucleotide_bits / 10) * (1 + neighbours / 10)';
COMMENT ON COLUMN ortholog.name1 IS 'Symbol of gene 1';
COMMENT ON COLUMN ortholog.name2 IS 'Symbol of gene 2';
COMMENT ON COLUMN ortholog.evidence IS 'Which of nucleotide, protein and neighbours carry the call, joined by +';
COMMENT ON COLUMN ortholog.coverage1 IS 'Share of gene 1 in nems, or of its protein on scored diagonals if that is more';
COMMENT ON COLUMN ortholog.coverage2 IS 'The same for gene 2';
COMMENT ON COLUMN ortholog.runner_up1 IS 'The top score of gene 1 with any other gene; 0 if none';
COMMENT ON COLUMN ortholog.runner_up2 IS 'The same for gene 2';
COMMENT ON COLUMN ortholog.nucleotide_bits IS 'Evidence of the nucleotide nems: -log2 of its chance in two such genes';
COMMENT ON COLUMN ortholog.protein_bits IS 'Evidence of the proteins, likewise; 0 if below 10';
COMMENT ON COLUMN ortholog.neighbours IS 'Called pairs within four genes of both, from 0 to 8';
COMMENT ON COLUMN ortholog.gene_key1 IS 'Key of gene 1 in the table gene';
COMMENT ON COLUMN ortholog.gene_key2 IS 'Key of gene 2 in the table gene';
CREATE TABLE reference (
    name VARCHAR NOT NULL,
    paths VARCHAR[] NOT NULL,
    format VARCHAR NOT NULL
);
COMMENT ON TABLE reference IS 'The imported ortholog sets';
COMMENT ON COLUMN reference.name IS 'The name that commands choose it by';
COMMENT ON COLUMN reference.paths IS 'Its files or folders, as they were given';
COMMENT ON COLUMN reference.format IS 'The format that their content showed';

CREATE TABLE reference_pair (
    reference VARCHAR NOT NULL,
    gene1 VARCHAR NOT NULL,
    gene2 VARCHAR NOT NULL,
    type VARCHAR NOT NULL
);
COMMENT ON TABLE reference_pair IS 'The ortholog pairs of each reference, each once';
COMMENT ON COLUMN reference_pair.reference IS 'The name of its reference';
COMMENT ON COLUMN reference_pair.gene1 IS 'Id in the annotation of genome 1; as in the reference if that lacked the gene';
COMMENT ON COLUMN reference_pair.gene2 IS 'The same for genome 2';
COMMENT ON COLUMN reference_pair.type IS 'one-to-one, one-to-many (in either direction) or many-to-many';
CREATE TABLE alignment (
    alignment_id INTEGER NOT NULL,
    name VARCHAR NOT NULL,
    path VARCHAR NOT NULL,
    format VARCHAR NOT NULL,
    sha256 VARCHAR NOT NULL,
    species1 VARCHAR,
    species2 VARCHAR,
    records BIGINT NOT NULL,
    records_left_out BIGINT NOT NULL
);
COMMENT ON TABLE alignment IS 'The imported alignments of the two genomes';
COMMENT ON COLUMN alignment.alignment_id IS 'From 0, in the order of import';
COMMENT ON COLUMN alignment.name IS 'Its unique name';
COMMENT ON COLUMN alignment.path IS 'The path as it was given';
COMMENT ON COLUMN alignment.format IS 'maf, axt, chain or paf';
COMMENT ON COLUMN alignment.sha256 IS 'SHA-256 of the file as stored; for a folder, of its files in the order of their paths';
COMMENT ON COLUMN alignment.species1 IS 'The MAF species that is genome 1; NULL if the rows were told by their order';
COMMENT ON COLUMN alignment.species2 IS 'The same for genome 2';
COMMENT ON COLUMN alignment.records IS 'Pairs of MAF rows, axt blocks, chains or PAF lines that fit the genomes';
COMMENT ON COLUMN alignment.records_left_out IS 'Those that did not';

CREATE TABLE exact_run (
    alignment_id INTEGER NOT NULL,
    sequence_id1 INTEGER NOT NULL,
    start1 BIGINT NOT NULL,
    sequence_id2 INTEGER NOT NULL,
    start2 BIGINT NOT NULL,
    length BIGINT NOT NULL,
    strand strand NOT NULL
);
COMMENT ON TABLE exact_run IS 'Each stretch of an alignment without gap, mismatch or N, from the minimum length of the comparison up';
COMMENT ON COLUMN exact_run.alignment_id IS 'Its alignment; a run that two records hold is listed twice';
COMMENT ON COLUMN exact_run.sequence_id1 IS 'Its sequence in genome 1';
COMMENT ON COLUMN exact_run.start1 IS '0-based start there';
COMMENT ON COLUMN exact_run.sequence_id2 IS 'Its sequence in genome 2';
COMMENT ON COLUMN exact_run.start2 IS '0-based start there, on the forward strand';
COMMENT ON COLUMN exact_run.length IS 'Bases';
COMMENT ON COLUMN exact_run.strand IS '- if genome 2 holds the reverse complement';

CREATE TABLE alignment_mask (
    alignment_id INTEGER NOT NULL,
    sequence_id INTEGER NOT NULL,
    start BIGINT NOT NULL,
    "end" BIGINT NOT NULL
);
COMMENT ON TABLE alignment_mask IS 'Lower-case text of an alignment, kept for a genome with no mask of its own; intervals may overlap';
COMMENT ON COLUMN alignment_mask.alignment_id IS 'Its alignment';
COMMENT ON COLUMN alignment_mask.sequence_id IS 'Its sequence';
COMMENT ON COLUMN alignment_mask.start IS '0-based start';
COMMENT ON COLUMN alignment_mask."end" IS 'Half-open end';
CREATE VIEW em AS
WITH refusal AS MATERIALIZED (
    SELECT error('The ems were not kept in this database. Compare again with --keep all.')::VARCHAR AS text
    FROM comparison
)
SELECT text AS chrom1, text::BIGINT AS start1, text::BIGINT AS end1,
       text AS chrom2, text::BIGINT AS start2, text::BIGINT AS end2,
       text AS strand, text::BIGINT AS length, text::INTEGER AS category, text::BIGINT AS maxmer_id,
       text::INTEGER AS sequence_id1, text::INTEGER AS sequence_id2
FROM refusal
WHERE text IS NOT NULL;
