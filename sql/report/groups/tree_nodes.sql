-- Takes gene_tree_node. Gives the nodes of all gene trees: each tree in preorder, and the trees in the
-- order of their ids. `kind` is 4 times the event plus the role, as assets/groups/data.js reads them.
SELECT (4 * (CASE event WHEN 'gene' THEN 0 WHEN 'speciation' THEN 1 ELSE 2 END)
            + CASE role WHEN 'lineal' THEN 1 WHEN 'collateral' THEN 2 WHEN 'undecided' THEN 3 ELSE 0 END)::UTINYINT AS kind,
       species.node_key AS species_node, greatest(coalesce(tree.length, 0), 0)::FLOAT AS length
FROM gene_tree_node AS tree JOIN species_node AS species ON species.node = tree.species_node
ORDER BY orthogroup, tree.node;
