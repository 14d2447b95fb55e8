-- Gives each genome's genes by their orthologs: one that is theirs alone, one of several copies, or none.
WITH sized AS (
    SELECT gene_key, max(copies) OVER (PARTITION BY family) AS most_copies FROM co_ortholog
), paired AS (
    SELECT gene_key1 AS gene_key FROM candidate WHERE is_called UNION SELECT gene_key2 FROM candidate WHERE is_called
), classed AS (
    SELECT genome, biotype = 'protein_coding' AS is_coding, most_copies > 1 AS has_copies,
           most_copies NOT NULL OR paired.gene_key NOT NULL AS has_ortholog
    FROM gene LEFT JOIN sized USING (gene_key) LEFT JOIN paired ON paired.gene_key = gene.gene_key
)
SELECT count(*) AS genes, count(*) FILTER (has_ortholog AND has_copies IS NOT TRUE) AS one_to_one,
       count(*) FILTER (has_copies) AS with_copies, count(*) FILTER (NOT has_ortholog) AS without,
       count(*) FILTER (is_coding) AS coding, count(*) FILTER (is_coding AND has_ortholog) AS coding_with_ortholog
FROM classed
GROUP BY genome
ORDER BY genome;
