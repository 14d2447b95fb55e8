-- Gives the genes that have a copy in their own genome, each with the ortholog that it was judged by.
SELECT own.genome, own.gene_id AS gene, own.name, ortholog.gene_id AS ortholog, ortholog.name AS ortholog_name,
       role, evidence, neighbours, flank_bases, is_called, family
FROM co_ortholog JOIN gene AS own USING (gene_key) JOIN gene AS ortholog ON ortholog.gene_key = ortholog_key
WHERE copies > 1
ORDER BY own.genome, ortholog_key, role = 'collateral', own.gene_key;
