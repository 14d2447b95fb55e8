-- Takes gene_tree_node and species_ancestor.
-- Gives the rows of the view ancestral_gene for all $nodes at once, as numbers, by node and in the order of their ids.
WITH chosen AS (
    SELECT node AS species_node, depth, ancestor, list_position($nodes, ancestor) - 1 AS place FROM species_ancestor WHERE place >= 0
)
SELECT place, orthogroup[3:]::INTEGER AS orthogroup, node, first_leaf, end_leaf
FROM gene_tree_node JOIN chosen USING (species_node)
WHERE depth >= top_depth AND (event <> 'duplication' OR ancestor <> species_node)
ORDER BY 1, 2, 3;
