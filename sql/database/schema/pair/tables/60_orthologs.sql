-- Gene pairs weighed on all the evidence, the calls among them, and their families.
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
COMMENT ON TABLE candidate IS 'Each gene pair with 10 bits of evidence, or with 5 if syntenic orthologs flank it';
COMMENT ON COLUMN candidate.gene_key1 IS 'The gene of genome 1';
COMMENT ON COLUMN candidate.gene_key2 IS 'The gene of genome 2';
COMMENT ON COLUMN candidate.score IS 'The evidence in bits, raised by agreeing neighbours';
COMMENT ON COLUMN candidate.nucleotide_bits IS 'Significance of the nucleotide nems: -log2 of their E-value for these two genes';
COMMENT ON COLUMN candidate.protein_bits IS 'Significance of the protein alignment, likewise; 0 if below 5';
COMMENT ON COLUMN candidate.neighbours IS 'Calls that join the four called genes on either side of both, from 0 to 8';
COMMENT ON COLUMN candidate.evidence IS 'Which of nucleotide, protein and neighbours speak for the pair, joined by +';
COMMENT ON COLUMN candidate.protein_coverage1 IS 'Share of protein 1 in the alignment; NULL without protein evidence';
COMMENT ON COLUMN candidate.protein_coverage2 IS 'The same for protein 2';
COMMENT ON COLUMN candidate.rival1 IS 'The top score of gene 1 with any other gene that the search found; 0 if none';
COMMENT ON COLUMN candidate.rival2 IS 'The same for gene 2';
COMMENT ON COLUMN candidate.is_eligible IS 'Its evidence is above the cutoff, which the number of genes sets and agreeing neighbours lower';
COMMENT ON COLUMN candidate.is_called IS 'It is in the view ortholog';

CREATE TABLE protein_alignment (
    gene_key1 INTEGER NOT NULL,
    gene_key2 INTEGER NOT NULL,
    score INTEGER NOT NULL,
    identity DOUBLE NOT NULL,
    start1 INTEGER NOT NULL,
    end1 INTEGER NOT NULL,
    start2 INTEGER NOT NULL,
    end2 INTEGER NOT NULL,
    bit_score DOUBLE,
    evalue DOUBLE
);
COMMENT ON TABLE protein_alignment IS 'The gapped local alignment of each candidate that has protein evidence';
COMMENT ON COLUMN protein_alignment.gene_key1 IS 'The gene of genome 1';
COMMENT ON COLUMN protein_alignment.gene_key2 IS 'The gene of genome 2';
COMMENT ON COLUMN protein_alignment.score IS 'By BLOSUM62, corrected for composition; a gap of n residues costs 11 + n';
COMMENT ON COLUMN protein_alignment.identity IS 'Share of its columns, gaps included, that hold one residue twice';
COMMENT ON COLUMN protein_alignment.start1 IS '0-based start in protein 1';
COMMENT ON COLUMN protein_alignment.end1 IS 'Half-open end';
COMMENT ON COLUMN protein_alignment.start2 IS '0-based start in protein 2';
COMMENT ON COLUMN protein_alignment.end2 IS 'Half-open end';
COMMENT ON COLUMN protein_alignment.bit_score IS 'As in BLAST: (lambda * score - ln K) / ln 2';
COMMENT ON COLUMN protein_alignment.evalue IS 'As in BLAST, for protein 1 against all proteins of genome 2: its length * their summed length * 2^-bit_score';

CREATE TABLE call_confidence (gene_key1 INTEGER NOT NULL, gene_key2 INTEGER NOT NULL, confidence VARCHAR NOT NULL);
COMMENT ON TABLE call_confidence IS 'How far each call can be trusted';
COMMENT ON COLUMN call_confidence.gene_key1 IS 'The gene of genome 1';
COMMENT ON COLUMN call_confidence.gene_key2 IS 'The gene of genome 2';
COMMENT ON COLUMN call_confidence.confidence IS 'high, medium or low';

CREATE TABLE withheld_pair (gene_key1 INTEGER NOT NULL, gene_key2 INTEGER NOT NULL, paralog_chance DOUBLE NOT NULL);
COMMENT ON TABLE withheld_pair IS 'Best pairs that are not called, since they are probably paralogs whose partners are missing';
COMMENT ON COLUMN withheld_pair.gene_key1 IS 'The gene of genome 1';
COMMENT ON COLUMN withheld_pair.gene_key2 IS 'The gene of genome 2';
COMMENT ON COLUMN withheld_pair.paralog_chance IS 'The estimated chance of that';

CREATE TABLE missing_partner (
    gene_key INTEGER NOT NULL,
    sequence_id INTEGER NOT NULL,
    start BIGINT NOT NULL,
    "end" BIGINT NOT NULL
);
COMMENT ON TABLE missing_partner IS 'For a gene without a call that lies in conserved order: the space in the other genome that could hold its ortholog';
COMMENT ON COLUMN missing_partner.gene_key IS 'The gene';
COMMENT ON COLUMN missing_partner.sequence_id IS 'The sequence of the other genome';
COMMENT ON COLUMN missing_partner.start IS '0-based start of the space';
COMMENT ON COLUMN missing_partner."end" IS 'Half-open end';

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

CREATE TABLE broken_model (gene_key INTEGER NOT NULL, model VARCHAR NOT NULL, other_key INTEGER NOT NULL);
COMMENT ON TABLE broken_model IS 'Genes that are several in one genome and one in the other';
COMMENT ON COLUMN broken_model.gene_key IS 'The gene';
COMMENT ON COLUMN broken_model.model IS 'split for each of the pieces, fused for the gene that spans them';
COMMENT ON COLUMN broken_model.other_key IS 'For a piece the gene that spans it, and for that gene its largest piece';
