-- Takes component, with one label to a connected set of genes, and edge. Gives each set as a group.
-- Lineal orthology is transitive, so every two genes of a group should be a call.
WITH joined AS (
    SELECT label, count(*) AS genes, count(DISTINCT genome) AS genomes, sum(partners) AS calls,
           list((genome, gene) ORDER BY node) AS members
    FROM component JOIN called_node USING (node) JOIN (SELECT node, count(*) AS partners FROM edge GROUP BY node) USING (node)
    GROUP BY label
)
SELECT row_number() OVER (ORDER BY label) AS "group", genomes,
       CASE WHEN genes > genomes THEN 'two genes of one genome'
            WHEN calls < genes * (genes - 1) THEN 'a pair is not called' END AS problem,
       members
FROM joined
ORDER BY label;
