-- Gives each status of the lifted genes, with its genes and their median identity.
SELECT status, count(*) AS genes, count(*) / sum(count(*)) OVER () AS share, median(identity) AS identity
FROM lifted_gene WHERE copy = 0 AND part = 1
GROUP BY status ORDER BY list_position(['intact', 'changed', 'partial', 'lost', 'not found'], status);
