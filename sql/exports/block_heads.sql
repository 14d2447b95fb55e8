-- Takes exported blocks; gives each as seen from genome $genome, the target, and a batch of about $rows nems.
WITH sided AS (
    SELECT *, if($genome = 1, sequence_id1, sequence_id2) AS target_id,
           if($genome = 1, sequence_id2, sequence_id1) AS query_id
    FROM exported
)
SELECT (sum(nems) OVER (ORDER BY rank) - nems) // $rows AS batch, rank, id, nems, strand,
       target_id, target.name, target.length, query_id, query.name, query.length
FROM sided
JOIN sequence AS target ON target.sequence_id = target_id
JOIN sequence AS query ON query.sequence_id = query_id
ORDER BY rank;
