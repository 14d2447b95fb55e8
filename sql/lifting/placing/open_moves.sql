-- Takes the loci $moves, to which their genes should move. Opens them, and the genes' present loci, for `choose`.
-- Of two genes that want one locus, the worse thus stays where it is.
INSERT INTO open_locus
SELECT gene, locus, score, 0 FROM locus WHERE locus IN (SELECT unnest($moves::BIGINT[]));

INSERT INTO open_locus SELECT slot, locus, 0, neighbours FROM placed_locus SEMI JOIN open_locus USING (slot);
DELETE FROM placed_locus WHERE slot IN (SELECT slot FROM open_locus);
