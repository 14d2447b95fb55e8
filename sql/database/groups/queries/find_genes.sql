-- Gives asked_gene: the genes that $genes name, by id (with or without NCBI's prefix), symbol or protein.
-- Then gives the first of $genes that names none.
CREATE OR REPLACE TEMP TABLE asked_gene AS
WITH known AS (
    SELECT gene_key,
           unnest([gene_id, name, protein_id, regexp_replace(gene_id, '^gene-', ''), regexp_replace(protein_id, '^cds-', '')]) AS alias
    FROM gene
)
SELECT DISTINCT asked, gene_key
FROM unnest($genes::VARCHAR[]) AS given(asked)
LEFT JOIN known ON lower(alias) = lower(asked);

SELECT min(asked) FROM asked_gene WHERE gene_key IS NULL;
