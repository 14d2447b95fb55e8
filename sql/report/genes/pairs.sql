-- Takes drawn_pair and layout; gives the pairs in the window, each as the box of its two genes.
-- `synteny` is 0 in a block of the same order, 1 in an inverted block, and 2 in none.
SELECT gene_key1, gene_key2,
       one.origin + start1 AS x, one.origin + end1 AS x2, two.origin + start2 AS y, two.origin + end2 AS y2,
       is_reverse::TINYINT AS is_reverse, CASE block_strand WHEN '+' THEN 0 WHEN '-' THEN 1 ELSE 2 END AS synteny
FROM drawn_pair
JOIN layout AS one ON one.sequence_id = sequence_id1
JOIN layout AS two ON two.sequence_id = sequence_id2
WHERE x < $x2 AND x2 > $x AND y < $y2 AND y2 > $y
ORDER BY synteny = 2 DESC, gene_key1, gene_key2;  -- those in blocks are drawn last, and so on top
