-- Takes gene_row; gives the ids of each gene's transcripts and proteins, a line for each, without NCBI's prefix.
SELECT string_agg(DISTINCT regexp_replace(alias, '^(cds|rna)-', ''), chr(10) ORDER BY regexp_replace(alias, '^(cds|rna)-', ''))
           FILTER (alias <> gene_id)
FROM gene_row LEFT JOIN gene_alias USING (gene_key)
GROUP BY "row"
ORDER BY "row";
