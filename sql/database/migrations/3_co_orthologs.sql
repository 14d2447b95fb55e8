-- Protein alignments, co-orthologs, split and fused gene models, and a confidence for each call.
CREATE TABLE protein_alignment (
    gene_key1 INTEGER NOT NULL,
    gene_key2 INTEGER NOT NULL,
    score INTEGER NOT NULL,
    identity DOUBLE NOT NULL,
    start1 INTEGER NOT NULL,
    end1 INTEGER NOT NULL,
    start2 INTEGER NOT NULL,
    end2 INTEGER NOT NULL
);
COMMENT ON TABLE protein_alignment IS 'The gapped local alignment of each candidate that has protein evidence';
COMMENT ON COLUMN protein_alignment.gene_key1 IS 'The gene of genome 1';
COMMENT ON COLUMN protein_alignment.gene_key2 IS 'The gene of genome 2';
COMMENT ON COLUMN protein_alignment.score IS 'By BLOSUM62, corrected for composition; a gap of n letters costs 11 + n';
COMMENT ON COLUMN protein_alignment.identity IS 'Share of its columns, gaps included, that hold one letter twice';
COMMENT ON COLUMN protein_alignment.start1 IS '0-based start in protein 1';
COMMENT ON COLUMN protein_alignment.end1 IS 'Half-open end';
COMMENT ON COLUMN protein_alignment.start2 IS '0-based start in protein 2';
COMMENT ON COLUMN protein_alignment.end2 IS 'Half-open end';
COMMENT ON TABLE candidate IS 'Each gene pair with 10 bits of evidence, or with 5 in its very place between two calls';
COMMENT ON COLUMN candidate.score IS 'The evidence in bits, raised by agreeing neighbours';
COMMENT ON COLUMN candidate.protein_bits IS 'Evidence of the proteins, likewise; 0 if below 5';
COMMENT ON COLUMN candidate.neighbours IS 'Calls that join the four called genes on either side of both, from 0 to 8';
COMMENT ON COLUMN candidate.protein_coverage1 IS 'Share of protein 1 in the alignment; NULL without protein evidence';

CREATE TABLE co_ortholog (
    gene_key INTEGER NOT NULL,
    family INTEGER NOT NULL,
    copies INTEGER NOT NULL,
    ortholog_key INTEGER NOT NULL,
    is_called BOOLEAN NOT NULL,
    role VARCHAR NOT NULL,
    evidence VARCHAR NOT NULL,
    neighbours BIGINT NOT NULL,
    flank_bases BIGINT NOT NULL
);
COMMENT ON TABLE co_ortholog IS 'Each gene that has orthologs: all the genes of its family in the other genome';
COMMENT ON COLUMN co_ortholog.gene_key IS 'The gene';
COMMENT ON COLUMN co_ortholog.family IS 'From 1: the descendants of one gene of the last common ancestor';
COMMENT ON COLUMN co_ortholog.copies IS 'Genes of the family in its own genome';
COMMENT ON COLUMN co_ortholog.ortholog_key IS 'The ortholog by which its role was judged';
COMMENT ON COLUMN co_ortholog.is_called IS 'The two are in the view ortholog';
COMMENT ON COLUMN co_ortholog.role IS 'lineal, collateral or undecided';
COMMENT ON COLUMN co_ortholog.evidence IS 'What decided the role; not sought, for the calls of a file of format 1';
COMMENT ON COLUMN co_ortholog.neighbours IS 'Calls that join its neighbours to those of the ortholog';
COMMENT ON COLUMN co_ortholog.flank_bases IS 'Bases of nems that join their flanks, on the side that has fewer; 0 for an only copy';
INSERT INTO co_ortholog
SELECT unnest([gene_key1, gene_key2]), family, 1, unnest([gene_key2, gene_key1]), true, 'undecided', 'not sought',
       neighbours, 0
FROM (SELECT *, row_number() OVER (ORDER BY gene_key1) AS family FROM candidate WHERE is_called);

CREATE TABLE broken_model (gene_key INTEGER NOT NULL, model VARCHAR NOT NULL, other_key INTEGER NOT NULL);
COMMENT ON TABLE broken_model IS 'Genes that are several in one genome and one in the other';
COMMENT ON COLUMN broken_model.gene_key IS 'The gene';
COMMENT ON COLUMN broken_model.model IS 'split for each of the pieces, fused for the gene that spans them';
COMMENT ON COLUMN broken_model.other_key IS 'For a piece the gene that spans it, and for that gene its largest piece';

CREATE VIEW ortholog_pair AS
SELECT gene1.gene_id AS gene1, gene2.gene_id AS gene2,
       if(one.copies = 1, 'one', 'many') || if(two.copies = 1, '-to-one', '-to-many') AS relation,
       CASE WHEN 'collateral' IN (one.role, two.role) THEN false
            WHEN one.role = 'lineal' AND one.copies > 1 AND one.ortholog_key <> two.gene_key THEN false
            WHEN two.role = 'lineal' AND two.copies > 1 AND two.ortholog_key <> one.gene_key THEN false
            WHEN one.role = 'lineal' AND two.role = 'lineal' THEN true END AS is_lineal,
       gene1.name AS name1, gene2.name AS name2, one.family,
       one.is_called AND one.ortholog_key = two.gene_key AS is_called, candidate.score,
       model1.model AS model1, model2.model AS model2, one.gene_key AS gene_key1, two.gene_key AS gene_key2
FROM co_ortholog AS one
JOIN co_ortholog AS two ON two.family = one.family
JOIN gene AS gene1 ON gene1.gene_key = one.gene_key AND gene1.genome = 1
JOIN gene AS gene2 ON gene2.gene_key = two.gene_key AND gene2.genome = 2
LEFT JOIN candidate ON gene_key1 = one.gene_key AND gene_key2 = two.gene_key
LEFT JOIN broken_model AS model1 ON model1.gene_key = one.gene_key
LEFT JOIN broken_model AS model2 ON model2.gene_key = two.gene_key;
COMMENT ON VIEW ortholog_pair IS 'Every ortholog and co-ortholog: each two genes of one family, one from each genome';
COMMENT ON COLUMN ortholog_pair.gene1 IS 'Id of the gene in genome 1';
COMMENT ON COLUMN ortholog_pair.gene2 IS 'Id of the gene in genome 2';
COMMENT ON COLUMN ortholog_pair.relation IS 'one-to-one, one-to-many (several in genome 2), many-to-one or many-to-many';
COMMENT ON COLUMN ortholog_pair.is_lineal IS 'Neither gene is a later copy; NULL where the context does not tell';
COMMENT ON COLUMN ortholog_pair.name1 IS 'Symbol of gene 1';
COMMENT ON COLUMN ortholog_pair.name2 IS 'Symbol of gene 2';
COMMENT ON COLUMN ortholog_pair.family IS 'As in the table co_ortholog';
COMMENT ON COLUMN ortholog_pair.is_called IS 'The pair is in the view ortholog';
COMMENT ON COLUMN ortholog_pair.score IS 'As in the view ortholog; NULL for a pair that is no candidate';
COMMENT ON COLUMN ortholog_pair.model1 IS 'split or fused, if gene 1 is in the table broken_model';
COMMENT ON COLUMN ortholog_pair.model2 IS 'The same for gene 2';
COMMENT ON COLUMN ortholog_pair.gene_key1 IS 'Key of gene 1 in the table gene';
COMMENT ON COLUMN ortholog_pair.gene_key2 IS 'Key of gene 2 in the table gene';

CREATE OR REPLACE VIEW ortholog AS
SELECT one.gene_id AS gene1, two.gene_id AS gene2, candidate.score, one.name AS name1, two.name AS name2,
       candidate.evidence,
       greatest(protein_coverage1, round(covered1 / (one."end" - one.start), 4)) AS coverage1,
       greatest(protein_coverage2, round(covered2 / (two."end" - two.start), 4)) AS coverage2,
       rival1 AS runner_up1, rival2 AS runner_up2, nucleotide_bits, protein_bits, candidate.neighbours,
       gene_key1, gene_key2, identity,
       CASE WHEN greatest(rival1, rival2) > 0.95 * candidate.score
                 OR (candidate.neighbours = 0 AND greatest(protein_bits, nucleotide_bits) < 40) THEN 'low'
            WHEN greatest(rival1, rival2) > 0.7 * candidate.score OR greatest(copy1.copies, copy2.copies) > 1
                 OR greatest(protein_bits, nucleotide_bits) < 40
                 OR (candidate.neighbours < 2 AND least(coverage1, coverage2) < 0.7) THEN 'medium'
            ELSE 'high' END AS confidence
FROM candidate
LEFT JOIN hit_coverage USING (gene_key1, gene_key2)
LEFT JOIN protein_alignment USING (gene_key1, gene_key2)
JOIN gene AS one ON one.gene_key = gene_key1
JOIN gene AS two ON two.gene_key = gene_key2
LEFT JOIN co_ortholog AS copy1 ON copy1.gene_key = gene_key1
LEFT JOIN co_ortholog AS copy2 ON copy2.gene_key = gene_key2
WHERE candidate.is_called;
COMMENT ON VIEW ortholog IS 'One-to-one orthologs, from nucleotide nems, protein alignments and neighbouring genes';
COMMENT ON COLUMN ortholog.gene1 IS 'Id of the gene in genome 1';
COMMENT ON COLUMN ortholog.gene2 IS 'Id of the gene in genome 2';
COMMENT ON COLUMN ortholog.score IS 'The evidence in bits, raised by agreeing neighbours';
COMMENT ON COLUMN ortholog.name1 IS 'Symbol of gene 1';
COMMENT ON COLUMN ortholog.name2 IS 'Symbol of gene 2';
COMMENT ON COLUMN ortholog.evidence IS 'Which of nucleotide, protein and neighbours carry the call, joined by +';
COMMENT ON COLUMN ortholog.coverage1 IS 'Share of gene 1 in nems, or of its protein in the alignment if that is more';
COMMENT ON COLUMN ortholog.coverage2 IS 'The same for gene 2';
COMMENT ON COLUMN ortholog.runner_up1 IS 'The top score of gene 1 with any other gene; 0 if none';
COMMENT ON COLUMN ortholog.runner_up2 IS 'The same for gene 2';
COMMENT ON COLUMN ortholog.nucleotide_bits IS 'Evidence of the nucleotide nems: -log2 of its chance in two such genes';
COMMENT ON COLUMN ortholog.protein_bits IS 'Evidence of the proteins, likewise; 0 if below 5';
COMMENT ON COLUMN ortholog.neighbours IS 'Calls that join the four called genes on either side of both, from 0 to 8';
COMMENT ON COLUMN ortholog.gene_key1 IS 'Key of gene 1 in the table gene';
COMMENT ON COLUMN ortholog.gene_key2 IS 'Key of gene 2 in the table gene';
COMMENT ON COLUMN ortholog.identity IS 'Of the aligned proteins; NULL without protein evidence';
COMMENT ON COLUMN ortholog.confidence IS 'high, medium or low, by the evidence and by how far the runner-up lies behind';
