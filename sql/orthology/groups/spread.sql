-- Takes node and edge. Each gene takes the least label of its partners. Gives the number that changed.
UPDATE node SET label = least_label
FROM (SELECT edge.node, min(label) AS least_label FROM edge JOIN node ON node.node = other GROUP BY ALL) AS partners
WHERE partners.node = node.node AND least_label < label;
