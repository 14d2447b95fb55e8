-- Takes new_identity: pairs of genomes whose orthologs were aligned, each pair once. Fills stored_similarity.
INSERT INTO stored_similarity
WITH both_orders AS (
    SELECT unnest([genome1::VARCHAR, genome2::VARCHAR]) AS genome1, unnest([genome2::VARCHAR, genome1::VARCHAR]) AS genome2, identity
    FROM new_identity
)
SELECT genome1, genome2, bit_count(one.orthogroups & two.orthogroups) AS shared, shared / (one.size + two.size - shared),
       bit_count(one.lineal_groups & two.lineal_groups), identity
FROM both_orders JOIN genome_content AS one ON one.genome = genome1 JOIN genome_content AS two ON two.genome = genome2
ORDER BY genome1, genome2;
