-- Takes orthogroup and gene_tree_node. Gives what the page shows of each orthogroup, in the order of the ids.
SELECT orthogroup AS id, name, description, frequency_class, genes, genomes,
       coalesce(nodes, 0) AS nodes, coalesce(duplications, 0) AS duplications, gained_on
FROM orthogroup
LEFT JOIN (
    SELECT orthogroup, count(*) AS nodes, count(*) FILTER (event = 'duplication') AS duplications,
           any_value(species_node) FILTER (parent IS NULL) AS gained_on
    FROM gene_tree_node GROUP BY orthogroup
) USING (orthogroup)
ORDER BY orthogroup;
