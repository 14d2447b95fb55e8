-- Takes present_gene and earlier_gene: each gene's id, its group (-1 for none), and the place of its genome in
-- the present run (-1 if it is not in both runs). Gives each present gene the number of its group, in order.
--
-- A group keeps an earlier one's number if both have the same genes in the genomes of both runs. The others
-- are numbered from $first_unused, the largest first. Keys follow from the genes' content, and break ties.
WITH present AS (
    SELECT place, gene_id::VARCHAR AS gene_id, row_number() OVER (PARTITION BY place, gene_id ORDER BY gene_key) AS occurrence, found
    FROM present_gene WHERE place >= 0
), earlier AS (
    SELECT place, gene_id::VARCHAR AS gene_id, row_number() OVER (PARTITION BY place, gene_id ORDER BY gene_key) AS occurrence, number
    FROM earlier_gene WHERE place >= 0
), overlap AS MATERIALIZED (
    SELECT DISTINCT coalesce(found, -1) AS found, coalesce(number, -1) AS number
    FROM present FULL JOIN earlier USING (place, gene_id, occurrence)
), kept AS (
    SELECT found, number FROM overlap
    QUALIFY count(*) OVER (PARTITION BY found) = 1 AND count(*) OVER (PARTITION BY number) = 1 AND number >= 0
), sized AS (
    SELECT found, count(*) AS genes, min(gene_key) AS first_key FROM present_gene WHERE found >= 0 GROUP BY found
), numbered AS (
    SELECT found,
           coalesce(number, $first_unused + row_number() OVER (PARTITION BY number IS NULL ORDER BY genes DESC, first_key) - 1) AS number
    FROM sized LEFT JOIN kept USING (found)
)
SELECT coalesce(number, -1) AS number FROM present_gene LEFT JOIN numbered USING (found) ORDER BY gene_key;
