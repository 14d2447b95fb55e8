-- Takes exported_gene. Leaves one gene of each group in it: no fusion, and one with DNA, if there is a choice.
-- Of those, it has the length nearest the median, and then the commonest protein.
CREATE OR REPLACE TEMP TABLE exported_gene AS
WITH member AS (
    SELECT unit, gene_key, is_fused, allele IS NULL AS lacks_dna, abs(length - median(length) OVER (PARTITION BY unit)) AS deviation,
           count(*) OVER (PARTITION BY unit, digest) AS bearers
    FROM exported_gene JOIN gene USING (gene_key) LEFT JOIN gene_allele USING (gene_key)
    JOIN (SELECT gene_key, md5_number(letters) AS digest FROM protein) USING (gene_key)
)
SELECT unit, first(gene_key ORDER BY is_fused, lacks_dna, deviation, bearers DESC, gene_key) AS gene_key FROM member GROUP BY unit;
