-- Takes drawn_block and layout; gives the $blocks largest blocks in the window, and how many it holds in all.
SELECT one.origin + start1 AS x, one.origin + end1 AS x2, two.origin + start2 AS y, two.origin + end2 AS y2,
       (strand = '-')::TINYINT AS is_reverse, nems, bases, count(*) OVER () AS total
FROM drawn_block
JOIN layout AS one ON one.sequence_id = sequence_id1
JOIN layout AS two ON two.sequence_id = sequence_id2
WHERE x < $x2 AND x2 > $x AND y < $y2 AND y2 > $y
ORDER BY bases DESC, block_id
LIMIT $blocks;
