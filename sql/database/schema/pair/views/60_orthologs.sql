-- The orthologs, as users read them.
CREATE OR REPLACE VIEW ortholog AS
SELECT one.gene_id AS gene1, two.gene_id AS gene2, candidate.score, one.name AS name1, two.name AS name2,
       candidate.evidence,
       greatest(protein_coverage1, round(covered1 / (one."end" - one.start), 4)) AS coverage1,
       greatest(protein_coverage2, round(covered2 / (two."end" - two.start), 4)) AS coverage2,
       rival1 AS runner_up1, rival2 AS runner_up2, nucleotide_bits, protein_bits, candidate.neighbours,
       gene_key1, gene_key2, identity, confidence, bit_score, evalue
FROM candidate
LEFT JOIN hit_coverage USING (gene_key1, gene_key2)
LEFT JOIN protein_alignment USING (gene_key1, gene_key2)
LEFT JOIN call_confidence USING (gene_key1, gene_key2)
JOIN gene AS one ON one.gene_key = gene_key1
JOIN gene AS two ON two.gene_key = gene_key2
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
COMMENT ON COLUMN ortholog.runner_up1 IS 'The top score of gene 1 with any other gene that the search found; 0 if none';
COMMENT ON COLUMN ortholog.runner_up2 IS 'The same for gene 2';
COMMENT ON COLUMN ortholog.nucleotide_bits IS 'Significance of the nucleotide nems: -log2 of their E-value for these two genes';
COMMENT ON COLUMN ortholog.protein_bits IS 'Significance of the protein alignment, likewise; 0 if below 5';
COMMENT ON COLUMN ortholog.neighbours IS 'Calls that join the four called genes on either side of both, from 0 to 8';
COMMENT ON COLUMN ortholog.gene_key1 IS 'Key of gene 1 in the table gene';
COMMENT ON COLUMN ortholog.gene_key2 IS 'Key of gene 2 in the table gene';
COMMENT ON COLUMN ortholog.identity IS 'Of the aligned proteins; NULL without protein evidence';
COMMENT ON COLUMN ortholog.confidence IS 'high, medium or low, by the evidence and by how far the runner-up lies behind';
COMMENT ON COLUMN ortholog.bit_score IS 'Of the aligned proteins, as in protein_alignment; NULL without protein evidence';
COMMENT ON COLUMN ortholog.evalue IS 'Their E-value, likewise';

CREATE OR REPLACE VIEW ortholog_pair AS
SELECT gene1.gene_id AS gene1, gene2.gene_id AS gene2,
       CASE one.copies WHEN 1 THEN 'one' ELSE 'many' END || CASE two.copies WHEN 1 THEN '-to-one' ELSE '-to-many' END
           AS relation,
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
