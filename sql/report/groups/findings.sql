-- Takes presence. Gives the cause and the position of each cell that has one of $statuses, in $genomes.
-- A genome goes by its place in that list, and an orthogroup by the rank of its id.
SELECT rank AS orthogroup, "row", cause, chrom, start, "end"
FROM presence
JOIN (SELECT unnest($genomes) AS genome, unnest(range(len($genomes))) AS "row") USING (genome)
JOIN (SELECT orthogroup, row_number() OVER (ORDER BY orthogroup) - 1 AS rank FROM orthogroup) USING (orthogroup)
WHERE list_contains($statuses, status)
ORDER BY rank, "row";
