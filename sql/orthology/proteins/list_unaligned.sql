-- Takes wanted_pair. Gives the pairs of proteins that it needs and protein_pair lacks, the lower number first.
SELECT DISTINCT least(own.protein, other.protein) AS query, greatest(own.protein, other.protein) AS target
FROM wanted_pair
JOIN gene_protein AS own USING (gene_key)
JOIN gene_protein AS other ON other.gene_key = other_key
ANTI JOIN protein_pair ON protein_pair.protein = own.protein AND other_protein = other.protein
ORDER BY ALL;
