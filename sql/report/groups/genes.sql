-- Takes gene, orthogroup and unassigned_gene. Gives the numbers of each gene.
-- A genome goes by its place in $genomes, and an orthogroup by the rank of its id. -1 stands for none.
-- The digits that end an id are kept apart from its stem, since they mostly count up along the genome.
SELECT gene_key, place AS genome, coalesce(rank, -1) AS orthogroup, coalesce(leaf, -1) AS leaf,
       coalesce(lineal_group, -1) AS lineal_group, is_fused, coalesce(nearest_homolog_key, -1) AS nearest_key,
       coalesce(piece_of, -1) AS piece_of, coalesce(start, 0) AS start, coalesce("end", 0) AS "end",
       (CASE strand WHEN '+' THEN 1 WHEN '-' THEN -1 ELSE 0 END)::TINYINT AS strand,
       least(length(gene_id) - length(rtrim(gene_id, '0123456789')), 9)::TINYINT AS id_digits,
       coalesce(try_cast(right(gene_id, id_digits) AS INTEGER), 0) AS id_number
FROM gene
JOIN (SELECT unnest($genomes) AS genome, unnest(range(len($genomes)))::INTEGER AS place) USING (genome)
LEFT JOIN (SELECT orthogroup, (row_number() OVER (ORDER BY orthogroup) - 1)::INTEGER AS rank FROM orthogroup) USING (orthogroup)
LEFT JOIN unassigned_gene USING (gene_key);
