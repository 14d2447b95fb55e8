-- Takes gene and genome.
-- Gives the columns of the search, each orthogroup's genes together. A genome goes by the rank of its name.
SELECT gene_id AS gene, name, place AS genome, orthogroup[3:]::INTEGER AS orthogroup, lineal_group AS lineal
FROM gene JOIN (SELECT genome, row_number() OVER (ORDER BY genome) - 1 AS place FROM genome) USING (genome)
ORDER BY gene.orthogroup NULLS LAST, place, gene_id, gene_key;
