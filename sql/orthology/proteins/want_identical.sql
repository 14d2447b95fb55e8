-- Takes gene_protein. Gives wanted_pair: each protein that several genes have, with itself. The search passes those over.
CREATE OR REPLACE TEMP TABLE wanted_pair AS
SELECT min(gene_key) AS gene_key, max(gene_key) AS other_key
FROM gene_protein
GROUP BY protein
HAVING count(*) > 1;
