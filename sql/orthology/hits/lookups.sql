-- :gene_spans Gives the intervals of the genes.
SELECT gene_key, sequence_id, start, "end" FROM gene_span;
-- :later_copies Gives the identical genes that are not the first of their class.
SELECT gene_key FROM identical_gene WHERE gene_key <> first_key;
-- :list_best_pairs Gives best_pair in order.
FROM best_pair ORDER BY gene_key, other_key;
-- :list_calls Gives the view ortholog or rbh, in the order of genome 1.
SELECT * EXCLUDE (gene_key1, gene_key2) FROM query_table($view) ORDER BY gene_key1, gene_key2;
-- :position_bits Gives the bits that choose a position in each gene.
SELECT gene_key, log2("end" - start) AS bits FROM gene;
-- :sequence_lengths Gives the lengths in the order of the ids.
SELECT length FROM sequence ORDER BY sequence_id;
-- :sizes Gives the number of occurrences, and a number above every gene's key.
SELECT (SELECT count(*) FROM occurrence), coalesce(max(gene_key), 0) + 1 FROM gene;
