-- A nem is a pair of non-nested occurrences of one maxmer, one in each genome (categories 1 to 4).
-- The pairs are a view, since thousands of copies on each side make millions of them.
CREATE OR REPLACE VIEW nem AS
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

CREATE OR REPLACE VIEW mum AS SELECT * FROM nem WHERE category = 1;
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

CREATE OR REPLACE VIEW protein_nem AS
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
