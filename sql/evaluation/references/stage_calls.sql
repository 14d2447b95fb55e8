-- Shows the view $view (rbh or ortholog) to the measuring steps, as `called`.
CREATE OR REPLACE TEMPORARY TABLE called AS SELECT gene1, gene2 FROM query_table($view);
