-- :groups_at Gives the hierarchical groups of $node.
SELECT hog, orthogroup, gene_tree_node, first_leaf, end_leaf FROM ancestral_gene WHERE node = $node ORDER BY hog;
-- :inner_nodes Gives the inner nodes of the species tree, those of the largest clades first.
SELECT node FROM species_node WHERE genome IS NULL ORDER BY end_leaf - first_leaf DESC, node_key;
-- :species_nodes Gives the nodes of the species tree in preorder.
SELECT node, length, genome IS NOT NULL, end_leaf FROM species_node ORDER BY node_key;
