-- Takes presence. Gives the cells of the matrix that are not absent: the place of the genome in $genomes,
-- the rank of the orthogroup's id, and the place of the status in $statuses. All count from 0.
SELECT "row", "column", code AS status
FROM presence
JOIN (SELECT unnest($genomes) AS genome, unnest(range(len($genomes)))::SMALLINT AS "row") USING (genome)
JOIN (SELECT unnest($statuses) AS status, unnest(range(len($statuses)))::UTINYINT AS code) USING (status)
JOIN (SELECT orthogroup, (row_number() OVER (ORDER BY orthogroup) - 1)::INTEGER AS "column" FROM orthogroup) USING (orthogroup)
WHERE status <> 'absent';
