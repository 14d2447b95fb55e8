-- Takes gene_tree_node and gene.
-- Gives the nodes of the tree of $orthogroup in preorder, as the figure needs them.
SELECT parent, greatest(coalesce(tree.length, 0), 0), if(event = 'duplication', species_node, NULL),
       role IS NOT DISTINCT FROM 'collateral', genome, gene_id, name
FROM gene_tree_node AS tree
LEFT JOIN (FROM gene WHERE orthogroup = $orthogroup) AS gene ON gene.leaf = if(event = 'gene', first_leaf, NULL)
WHERE tree.orthogroup = $orthogroup
ORDER BY node;
