-- Takes gene. Gives the genes that have a text in $column, with the rank of that among the distinct texts,
-- from 0. Only one gene of each code carries the text, which spares making millions of equal strings.
WITH gene_text AS (
    SELECT gene_key,
           CASE $column
               WHEN 'id_stem' THEN left(gene_id, greatest(length(rtrim(gene_id, '0123456789')), length(gene_id) - 9))
               WHEN 'chrom' THEN chrom
               WHEN 'name' THEN name
               WHEN 'description' THEN description
               WHEN 'flaw' THEN if(status = 'sound', NULL, concat_ws(': ', status, cause))
               WHEN 'protein_id' THEN nullif(protein_id, gene_id)
           END AS text
    FROM gene
), distinct_text AS (
    SELECT text, list(gene_key) AS keys, (row_number() OVER (ORDER BY text) - 1)::INTEGER AS code
    FROM gene_text WHERE text IS NOT NULL GROUP BY text
)
SELECT unnest(keys) AS gene_key, code, unnest([text]) AS text FROM distinct_text;
