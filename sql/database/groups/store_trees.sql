-- Takes new_species_node and new_gene_tree_node, in which a number below 0 and NaN stand for none.
-- Fills species_node and gene_tree_node.
INSERT INTO species_node
SELECT own.node_key, own.node, above.node, if(own.genome >= 0, own.node::VARCHAR, NULL),
       nullif(own.length, 'NaN'), nullif(own.support, 'NaN'), own.depth, own.first_leaf, own.end_leaf
FROM new_species_node AS own LEFT JOIN new_species_node AS above ON above.node_key = own.parent
ORDER BY own.node_key;

INSERT INTO gene_tree_node
SELECT printf('OG%07d', orthogroup), tree.node, nullif(tree.parent, -1),
       CASE WHEN split_leaf < 0 THEN 'gene' WHEN is_duplication THEN 'duplication' ELSE 'speciation' END,
       species_node.node, CASE role WHEN 1 THEN 'lineal' WHEN 2 THEN 'collateral' WHEN 3 THEN 'undecided' END,
       if(tree.parent >= 0, nullif(tree.length, 'NaN'), NULL), tree.first_leaf, nullif(split_leaf, -1), tree.end_leaf, top_depth
FROM new_gene_tree_node AS tree JOIN species_node ON node_key = species_key
ORDER BY tree.orthogroup, tree.node;
