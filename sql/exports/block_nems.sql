-- Takes exported blocks; gives the nems of those ranked $first to $last, in the order of genome $genome.
SELECT if($genome = 1, block_nem.start1, block_nem.start2) AS target_start,
       if($genome = 1, block_nem.start2, block_nem.start1) AS query_start, length
FROM exported JOIN block_nem ON block_id = id
WHERE rank BETWEEN $first AND $last
ORDER BY rank, target_start;
