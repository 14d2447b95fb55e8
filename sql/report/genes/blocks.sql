-- Takes drawn_pair and layout; gives the blocks of genes in the window, the largest first. `genes` is a block's size.
-- An insertion bends a block, so it comes as straight pieces of $piece_steps steps from one pair to the next.
WITH ranked AS (
    SELECT *, row_number() OVER (PARTITION BY block_id ORDER BY start1, if(block_strand = '-', -start2, start2)) - 1 AS step,
           count(*) OVER (PARTITION BY block_id) - 1 AS steps
    FROM drawn_pair
    WHERE block_id IS NOT NULL
), in_piece AS (
    -- The pair that ends one piece also begins the next.
    SELECT *, step // $piece_steps AS piece FROM ranked WHERE step < steps
    UNION
    SELECT *, (step - 1) // $piece_steps AS piece FROM ranked WHERE step > 0
)
SELECT min(one.origin + start1) AS x, max(one.origin + end1) AS x2,
       min(two.origin + start2) AS y, max(two.origin + end2) AS y2,
       (block_strand = '-')::TINYINT AS is_reverse, block_genes AS genes
FROM in_piece
JOIN layout AS one ON one.sequence_id = sequence_id1
JOIN layout AS two ON two.sequence_id = sequence_id2
GROUP BY block_id, piece, block_strand, block_genes
HAVING x < $x2 AND x2 > $x AND y < $y2 AND y2 > $y
ORDER BY block_genes DESC, block_id, piece;
