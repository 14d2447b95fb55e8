-- Takes gene_tree_node and species_node.
-- Gives the nodes of the gene trees in preorder, as numbers. -1 stands for no parent, and NaN for no length.
SELECT orthogroup[3:]::INTEGER AS orthogroup, tree.node, coalesce(tree.parent, -1) AS parent, event = 'duplication' AS is_duplication,
       node_key AS species, coalesce(tree.length, 'NaN') AS length, tree.first_leaf, tree.end_leaf - tree.first_leaf AS leaves
FROM gene_tree_node AS tree JOIN species_node ON species_node.node = tree.species_node
ORDER BY 1, tree.node;
