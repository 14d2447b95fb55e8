-- Takes edge(node, other). Gives adjacency: each edge in both directions; and component: each node, labelled with the
-- least number beside it.
CREATE OR REPLACE TEMP TABLE adjacency AS
SELECT DISTINCT unnest([node, other]) AS node, unnest([other, node]) AS other FROM edge;

CREATE OR REPLACE TEMP TABLE component AS
SELECT node, least(node, min(other)) AS label FROM adjacency GROUP BY node;
