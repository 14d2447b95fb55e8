-- Takes placed. For each unit without a place, or unless $unplaced_only without neighbours there, gives the tightest
-- interval of genome 2 between two placed units around it: the track on which it should lie, the forward start and end,
-- and the lesser identity of those two. With $unplaced_only, it takes in a neighbour that the unit overlaps.
WITH along AS MATERIALIZED (
    SELECT unit.*, sequence, locus.start AS low, locus."end" AS high, identity, neighbours, locus.locus NOT NULL AS is_placed,
           count_if(neighbours > 0) OVER (ORDER BY place) AS anchors_so_far
    FROM unit LEFT JOIN placed ON slot = unit LEFT JOIN locus USING (locus)
), wanted AS (
    SELECT unit, place, is_reverse, start, "end", step, coalesce(anchors_so_far, 0) + step + (step < 0)::INTEGER AS anchors_so_far
    FROM along, generate_series(-$reach, $reach) AS steps(step)
    WHERE step <> 0 AND (NOT is_placed OR (neighbours = 0 AND NOT $unplaced_only))
), near AS MATERIALIZED (
    SELECT wanted.unit, wanted.is_reverse, step, sequence, low, high, identity, other.start, other."end",
           $unplaced_only AND other.start < wanted."end" AND wanted.start < other."end" AS is_overlapped
    FROM wanted JOIN (FROM along WHERE neighbours > 0) AS other USING (anchors_so_far)
    WHERE abs(other.place - wanted.place) <= $farthest
)
SELECT unit, 2 * sequence + (before.is_reverse <> (before.low > after.low))::INTEGER,
       least(before.high, after.high,
             if(before.is_overlapped, before.low, NULL), if(after.is_overlapped, after.low, NULL)) AS first,
       greatest(before.low, after.low, least(before.high, after.high),
                if(before.is_overlapped, before.high, NULL), if(after.is_overlapped, after.high, NULL)) AS last,
       least(before.identity, after.identity)
FROM near AS before JOIN near AS after USING (unit, sequence)
WHERE before.step < 0 AND after.step > 0
  AND greatest(before.low, after.low) - least(before.high, after.high) <= 3 * greatest(after.start - before."end", 0) + 20000
QUALIFY row_number() OVER (
    PARTITION BY unit ORDER BY after.step - before.step, last - first, first, sequence, before.step
) = 1
ORDER BY unit;
