-- Takes gene_tree_node and gene.
-- Gives the nodes of the gene trees in preorder, each leaf with the key of its gene.
SELECT tree.orthogroup, node, event, species_node, tree.length, end_leaf, coalesce(gene_key, -1)
FROM gene_tree_node AS tree LEFT JOIN gene ON leaf = if(event = 'gene', first_leaf, NULL)
ORDER BY tree.orthogroup, node;
