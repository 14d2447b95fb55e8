-- Takes locus_anchor. Gives each anchor once for each direction of a chain, in the order in which they are chained.
-- It is flipped if the strands of its genes speak for the other direction.
SELECT dense_rank() OVER (ORDER BY sequence1, sequence2, is_reverse) AS track,
       locus1, locus2, is_reverse, coalesce(is_opposite <> is_reverse, false) AS is_flipped
FROM locus_anchor, (VALUES (false), (true)) AS direction (is_reverse)
ORDER BY track, locus1, locus2;
