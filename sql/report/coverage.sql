-- Takes layout. Gives windows of $width bases along each track of genome $genome, from $low to $high on its
-- axis: the A, C, G and T in each, and how many of them lie in a nem.
WITH track AS (
    SELECT track, greatest(min(origin), $low) AS low, least(max(origin + length), $high) AS high
    FROM layout WHERE genome = $genome GROUP BY track
), stretch(sequence_id, start, stop, is_covered) AS (
    -- No nem lies properly inside another, so each adds the bases up to the start of the next.
    SELECT sequence_id, start, least(start + length, lead(start) OVER (ORDER BY start)), true
    FROM placed_occurrence WHERE genome = $genome
    UNION ALL
    SELECT sequence_id, origin + start, origin + "end", false
    FROM segment JOIN layout USING (sequence_id) WHERE genome = $genome
), clipped AS (
    SELECT track, is_covered, greatest(start, low) - low AS first, least(stop, high) - low AS past
    FROM stretch JOIN layout USING (sequence_id) JOIN track USING (track)
    WHERE first < past
), cut AS (
    SELECT *, unnest(range(first // $width, (past - 1) // $width + 1)) AS place FROM clipped
), counted AS (
    SELECT track, place,
           sum(least(past, (place + 1) * $width) - greatest(first, place * $width)) FILTER (NOT is_covered) AS bases,
           sum(least(past, (place + 1) * $width) - greatest(first, place * $width)) FILTER (is_covered) AS covered
    FROM cut
    GROUP BY track, place
), every_window AS (
    SELECT *, unnest(range((high - low + $width - 1) // $width)) AS place FROM track WHERE low < high
)
SELECT low + place * $width AS start, least(low + (place + 1) * $width, high) AS "end",
       coalesce(bases, 0)::BIGINT AS bases, coalesce(covered, 0)::BIGINT AS covered
FROM every_window LEFT JOIN counted USING (track, place)
ORDER BY start;
