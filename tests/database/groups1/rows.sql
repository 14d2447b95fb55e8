INSERT INTO genome_set VALUES (1, '0.1.0', '2026-01-01', 'genomes', NULL, NULL);
INSERT INTO genome VALUES ('a', 'a.faa', NULL, 'aa', NULL, 'ab'), ('b', 'b.faa', 'b.bed', 'ba', 'bb', 'bc');
INSERT INTO gene VALUES
    (0, 'a', 'a0', 'OG0000000', 1, false, 'recA', 'recombinase', NULL, NULL, NULL, NULL, 4),
    (1, 'a', 'a1', NULL, NULL, false, NULL, NULL, NULL, NULL, NULL, NULL, 3),
    (2, 'b', 'b0', 'OG0000000', 1, false, NULL, NULL, 'chr', 0, 15, '+', 4);
INSERT INTO protein VALUES (0, 'MKVL'), (1, 'MWW'), (2, 'MKIL');
INSERT INTO orthogroup VALUES ('OG0000000', 2, 2, 1, true, true, 'recombinase');
INSERT INTO similarity VALUES ('a', 'b', 1, 0.5, 1, 0.75), ('b', 'a', 1, 0.5, 1, 0.75);
INSERT INTO step VALUES ('database/groups/store', 'cc', '0.1.0', '2026-01-01', 0.1);
