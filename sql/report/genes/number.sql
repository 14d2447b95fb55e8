-- Takes layout; gives the temporary table gene_row. The page knows a gene by its row, in the order of the axes.
CREATE OR REPLACE TEMP TABLE gene_row AS
SELECT gene_key, gene.genome, gene_id, row_number() OVER (ORDER BY gene.genome, origin NULLS LAST, gene_key) - 1 AS "row"
FROM gene LEFT JOIN layout USING (sequence_id);
