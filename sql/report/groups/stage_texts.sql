-- Takes gene. Gives gene_text, the text of each gene in $column, and distinct_text, which numbers those
-- texts from 0. Then gives the distinct texts in that order.
CREATE OR REPLACE TEMP TABLE gene_text AS
SELECT gene_key,
       CASE $column
           WHEN 'id_stem' THEN left(gene_id, greatest(length(rtrim(gene_id, '0123456789')), length(gene_id) - 9))
           WHEN 'chrom' THEN chrom
           WHEN 'name' THEN name
           WHEN 'description' THEN description
           WHEN 'flaw' THEN if(status = 'sound', NULL, concat_ws(': ', status, cause))
           WHEN 'protein_id' THEN nullif(protein_id, gene_id)
       END AS text
FROM gene;

CREATE OR REPLACE TEMP TABLE distinct_text AS
SELECT text, (row_number() OVER (ORDER BY text) - 1)::INTEGER AS code
FROM (SELECT DISTINCT text FROM gene_text WHERE text IS NOT NULL);

SELECT text FROM distinct_text ORDER BY code;
