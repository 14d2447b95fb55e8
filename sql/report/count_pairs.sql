-- Gives the number of rows of the view ortholog_pair, without listing them.
SELECT coalesce(sum(pairs), 0)
FROM (
    SELECT count_if(genome = 1) * count_if(genome = 2) AS pairs
    FROM co_ortholog JOIN gene USING (gene_key)
    GROUP BY family
);
