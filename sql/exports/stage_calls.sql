-- Gives the temporary table exported_call: the rows of the view $view in the regions, and their count.
CREATE OR REPLACE TEMP TABLE exported_call AS
FROM query_table($view)
WHERE gene_key1 IN (SELECT gene_key FROM gene_span WHERE in_regions($regions1, sequence_id, start, "end"))
  AND gene_key2 IN (SELECT gene_key FROM gene_span WHERE in_regions($regions2, sequence_id, start, "end"))
ORDER BY gene_key1, gene_key2;

SELECT count(*) FROM exported_call;
