-- Comments on the view em, in either of its forms.
COMMENT ON VIEW em IS 'Embedded maximal matches: the candidates for paralogs and collateral copies. Needs --keep all';
COMMENT ON COLUMN em.chrom1 IS 'Sequence in genome 1';
COMMENT ON COLUMN em.start1 IS '0-based start';
COMMENT ON COLUMN em.end1 IS 'Half-open end';
COMMENT ON COLUMN em.chrom2 IS 'Sequence in genome 2';
COMMENT ON COLUMN em.start2 IS '0-based start on the forward strand';
COMMENT ON COLUMN em.end2 IS 'Half-open end on the forward strand';
COMMENT ON COLUMN em.strand IS '- if genome 2 matches as its reverse complement, else +';
COMMENT ON COLUMN em.length IS 'Bases';
COMMENT ON COLUMN em.category IS '5 one nested occurrence, 6 two';
COMMENT ON COLUMN em.maxmer_id IS 'Its maxmer';
COMMENT ON COLUMN em.sequence_id1 IS 'Id of chrom1';
COMMENT ON COLUMN em.sequence_id2 IS 'Id of chrom2';
