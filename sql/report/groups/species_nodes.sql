-- Takes species_node and branch_event.
-- Gives each node of the species tree in preorder, with the events on the branch above it.
SELECT own.node_key, own.node, above.node_key, own.length, own.support, own.first_leaf, own.end_leaf,
       gains, losses, duplications, genes
FROM species_node AS own
JOIN branch_event ON branch_event.node = own.node
LEFT JOIN species_node AS above ON above.node = own.parent
ORDER BY own.node_key;
