-- Gives asked_gene: the genes that $genes name, by id (with or without NCBI's prefix), symbol, transcript or protein.
-- Then gives the first of $genes that names none.
CREATE OR REPLACE TEMP TABLE asked_gene AS
WITH known AS (
    SELECT gene_key, gene_id AS alias FROM gene
    UNION ALL SELECT gene_key, unnest([name, regexp_replace(gene_id, '^gene-', '')]) FROM gene
    UNION ALL SELECT gene_key, unnest([gene_alias.alias, regexp_replace(gene_alias.alias, '^(cds|rna)-', '')]) FROM gene_alias
)
SELECT DISTINCT asked, gene_key
FROM unnest($genes::VARCHAR[]) AS given(asked)
LEFT JOIN known ON lower(alias) = lower(asked);

SELECT min(asked) FROM asked_gene WHERE gene_key IS NULL;
