-- :start_components Takes edge(node, other). Gives node: each node of an edge, labelled with the least number beside it.
CREATE OR REPLACE TEMP TABLE link AS SELECT DISTINCT unnest([node, other]) AS node, unnest([other, node]) AS other FROM edge;
CREATE OR REPLACE TEMP TABLE node AS SELECT node, least(node, min(other)) AS label FROM link GROUP BY node;
-- :spread_labels Each node takes the least label of its partners and of its label. Gives the number that changed.
UPDATE node SET label = least_label
FROM (SELECT link.node, min(root.label) AS least_label
      FROM link JOIN node AS partner ON partner.node = other JOIN node AS root ON root.node = partner.label GROUP BY ALL) AS found
WHERE found.node = node.node AND least_label < label;
