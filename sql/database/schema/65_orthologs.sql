-- Gene pairs weighed on all the evidence, and the one-to-one calls among them; orthology/calls/store fills the table.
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
