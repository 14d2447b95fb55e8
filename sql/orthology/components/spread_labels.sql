-- Takes adjacency. In component, each node takes the least label that its partners' labels have. Following the labels,
-- and not only the edges, shortens a long path quickly. Gives the number of nodes that changed.
UPDATE component SET label = least_label
FROM (
    SELECT adjacency.node, min(root.label) AS least_label
    FROM adjacency
    JOIN component AS partner ON partner.node = adjacency.other
    JOIN component AS root ON root.node = partner.label
    GROUP BY ALL
) AS found
WHERE found.node = component.node AND least_label < label;
