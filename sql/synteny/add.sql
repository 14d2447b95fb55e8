-- Takes the anchors of one batch as chained, each with its block_id, and adds their blocks.
INSERT INTO new_block
SELECT block_id, one.name, min(start1), max(start1 + chained.length), two.name, min(start2),
       max(start2 + chained.length), if(is_reverse, '-', '+'), count(*), sum(chained.length),
       sequence_id1, sequence_id2
FROM chained
JOIN sequence AS one ON one.sequence_id = sequence_id1
JOIN sequence AS two ON two.sequence_id = sequence_id2
GROUP BY ALL
ORDER BY block_id;

INSERT INTO new_block_nem SELECT block_id, start1, start2, length, maxmer_id FROM chained;
