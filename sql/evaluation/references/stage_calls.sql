-- Takes the view $view (ortholog, ortholog_pair or rbh); gives its pairs as the temporary table called.
CREATE OR REPLACE TEMPORARY TABLE called AS SELECT gene1, gene2 FROM query_table($view);
