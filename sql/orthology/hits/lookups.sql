-- :bin_width Takes bin_size; gives the width of a bin.
SELECT width FROM bin_size;
-- :list_calls Gives the view ortholog or rbh, in the order of genome 1.
SELECT * EXCLUDE (gene_key1, gene_key2) FROM query_table($view) ORDER BY gene_key1, gene_key2;
