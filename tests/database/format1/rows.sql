-- The rows of a comparison of two genomes with two genes each, in format 1.
INSERT INTO annotation VALUES
    (1, 'one.gff3', 'GFF3', 'a559d01aa598b89541bdb7ddf13cd1a4d910bbb3d7b90c981a226b186f29fae1', NULL),
    (2, 'two.gff3', 'GFF3', '8c2841c7092b917958379ea84ddacf91996a06dc206aac6252f4c7fab70bca1c', NULL);
INSERT INTO bases VALUES
    (0, 4421142604259298670),
    (1, 4460507311306468064),
    (2, 1995340070899973212),
    (3, -3008064082344880367),
    (4, 529296352555817077),
    (5, 3220010462815516629),
    (6, -1674711144502744490),
    (7, 7636943187155790825),
    (8, 3526575417536624781),
    (9, 7943759200856863850),
    (10, -2298048712062003076),
    (11, 6689605995205638359),
    (12, 1227046662971224831),
    (13, -2849322055781539544),
    (14, -588308255389365626),
    (15, -6172629708759510974),
    (16, -6059259047092158464);
INSERT INTO candidate VALUES
    (0, 1, 96.41, 204.2, 67.2, 1, 'nucleotide+protein+neighbours', 1.0, 1.0, 0.0, 0.0, true, true),
    (2, 3, 101.87, 223.0, 70.3, 1, 'nucleotide+protein+neighbours', 1.0, 1.0, 0.0, 0.0, true, true);
INSERT INTO coding_piece VALUES
    (0, 'a0', 0, 0, 20, 140, '+', 0, NULL),
    (2, 'a1', 0, 0, 144, 264, '+', 0, NULL),
    (1, 'b0', 0, 1, 20, 140, '+', 0, NULL),
    (3, 'b1', 0, 1, 144, 264, '+', 0, NULL);
INSERT INTO comparison VALUES
    (1, '0.1.0', '2026-12-23 05:25:58.029645', 20, 'nem', 'both', 'partitioned');
INSERT INTO gene VALUES
    (0, 1, 'a0', NULL, 'protein_coding', NULL, 0, 20, 140, '+'),
    (2, 1, 'a1', NULL, 'protein_coding', NULL, 0, 144, 264, '+'),
    (1, 2, 'b0', NULL, 'protein_coding', NULL, 1, 20, 140, '+'),
    (3, 2, 'b1', NULL, 'protein_coding', NULL, 1, 144, 264, '+');
INSERT INTO genome VALUES
    (1, 'one', 'one.fa', 'b6dca7ade83f290d55c14307391ad1082998a357de56401bbd23de4f7568ec8a', 'a2f7137449531488b36a2a0f0a9611782d758595ccd106f7b14ea27c119f89e4', NULL, NULL),
    (2, 'two', 'two.fa', '77ee1338e7f1916ee544a8c4d5f220c48ceec4f86cc750497d3a464bf400cfc3', '378faebc612a5d9c1bc4667bafcbaad9955f7c4f49647706cf168715d4dce2ea', NULL, NULL);
INSERT INTO hit VALUES
    (0, 1, 119, 0, 0),
    (2, 3, 120, 0, 0);
INSERT INTO hit_coverage VALUES
    (0, 1, 119, 119),
    (2, 3, 120, 120);
INSERT INTO masked VALUES
    (0, 0, 20);
INSERT INTO maxmer VALUES
    (0, 62, false, true, 1, 1),
    (1, 120, false, true, 1, 1),
    (2, 57, false, true, 1, 1);
INSERT INTO occurrence VALUES
    (0, 2, 1, 20, 62, '+', 'C', 'A', 'unique super', true),
    (0, 1, 0, 20, 62, '+', 'A', 'C', 'unique super', true),
    (1, 2, 1, 144, 120, '+', 'C', NULL, 'unique super', true),
    (1, 1, 0, 144, 120, '+', NULL, NULL, 'unique super', true),
    (2, 2, 1, 83, 57, '+', 'A', 'C', 'unique super', true),
    (2, 1, 0, 83, 57, '+', 'C', NULL, 'unique super', true);
INSERT INTO protein VALUES
    (0, 'MRSVILRAYTNSRVKRVILCNNDLPIRNIRLMMILHNSD', 1, false, false, false),
    (2, 'MASFSTPVGLRSGQDSSLDKMYRRDGGPRLVLPLNKGLA', 1, false, false, false),
    (1, 'MRSVILRAYTNSRVKRVILCKNDLPIRNIRLMMILHNSD', 1, false, false, false),
    (3, 'MASFSTPVGLRSGQDSSLDKMYRRDGGPRLVLPLNKGLA', 1, false, false, false);
INSERT INTO protein_maxmer VALUES
    (0, 18, true, 1, 1),
    (1, 39, true, 1, 1),
    (2, 20, true, 1, 1);
INSERT INTO protein_occurrence VALUES
    (0, 2, 1, 21, 18, 'K', NULL, 'unique super'),
    (0, 1, 0, 21, 18, 'N', NULL, 'unique super'),
    (1, 2, 3, 0, 39, NULL, NULL, 'unique super'),
    (1, 1, 2, 0, 39, NULL, NULL, 'unique super'),
    (2, 1, 0, 0, 20, NULL, 'N', 'unique super'),
    (2, 2, 1, 0, 20, NULL, 'K', 'unique super');
INSERT INTO reference VALUES
    ('known', ['known.tsv'], 'list');
INSERT INTO reference_pair VALUES
    ('known', 'a0', 'b0', 'one-to-one');
INSERT INTO segment VALUES
    (0, 0, 140, 0),
    (0, 144, 264, 140),
    (1, 0, 264, 260);
INSERT INTO sequence VALUES
    (0, 1, 'chr', '', 264),
    (1, 2, 'chr', '', 264);
