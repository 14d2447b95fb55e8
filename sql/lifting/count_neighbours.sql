-- Takes placed. Gives open_locus: each locus that may be chosen, with its score, which counts the $reach placed units on
-- either side of its unit that lie about as near to it in genome 2. Empties placed, for lifting/choose to fill.
CREATE OR REPLACE TEMP TABLE open_locus AS
WITH ranked AS MATERIALIZED (
    SELECT locus.locus, unit, sequence, (start + "end") // 2 AS middle, slot NOT NULL AS is_placed,
           count(slot) OVER (ORDER BY sequence, start + "end", locus.locus) AS rank
    FROM locus LEFT JOIN placed USING (locus)
), along AS MATERIALIZED (
    SELECT unit.*, sequence, middle, rank, count(rank) OVER (ORDER BY place) AS placed_so_far
    FROM unit LEFT JOIN (FROM ranked WHERE is_placed) USING (unit)
), wanted AS (
    SELECT unit, place, start, placed_so_far + if(step < 0, step + (rank IS NULL)::INTEGER, step) AS placed_so_far
    FROM along, generate_series(-$reach, $reach) AS steps(step) WHERE step <> 0
), near AS MATERIALIZED (
    SELECT wanted.unit, sequence, middle, rank, abs(other.start - wanted.start) + other."end" - other.start AS distance
    FROM wanted JOIN (FROM along WHERE rank NOT NULL) AS other USING (placed_so_far)
    WHERE abs(other.place - wanted.place) <= $farthest
), agreeing AS (
    SELECT locus, count(*) AS neighbours FROM ranked JOIN near USING (unit, sequence)
    WHERE abs(ranked.rank - near.rank) <= 2 * $reach AND abs(ranked.middle - near.middle) <= 5 * distance + 50000
    GROUP BY locus
), usual AS (
    SELECT median(identity) FROM agreeing SEMI JOIN placed USING (locus) JOIN locus USING (locus) JOIN unit USING (unit) WHERE is_coding
), scored AS (
    SELECT locus, unit, bits, identity, is_flanked, locus IN (FROM clear_locus) AS is_clear, coalesce(agreeing.neighbours, 0) AS neighbours,
           weight * (1 + $bonus * least(coalesce(agreeing.neighbours, 0), $enough_neighbours))
               + coalesce(agreeing.neighbours, 0) / 100 AS score
    FROM locus LEFT JOIN agreeing USING (locus)
)
SELECT unit AS slot, locus, score, neighbours, is_clear FROM scored
WHERE is_clear OR (neighbours > 0 AND (is_flanked OR bits >= $least_bits + $bits_per_neighbour * greatest(4 - neighbours, 1)))
QUALIFY score >= if(neighbours > 0, $least_second_share, $least_lone_share) * max(score) OVER (PARTITION BY unit)
    AND (neighbours > 0 OR identity >= $least_lone_identity * coalesce((FROM usual), 0));

CREATE OR REPLACE TEMP TABLE eligible_locus AS FROM open_locus;
DELETE FROM placed;

-- DNA also scores what a protein cannot, such as a pseudogene's old introns. So only better neighbours let it take the
-- best locus of a protein that is whole there.
DELETE FROM open_locus WHERE locus IN (
    WITH best AS (SELECT arg_max(locus, (score, -locus)) AS locus, arg_max(neighbours, (score, -locus)) AS neighbours
                  FROM open_locus JOIN unit ON unit = slot WHERE is_coding GROUP BY slot)
    SELECT rival.locus
    FROM best JOIN locus USING (locus) JOIN conflict USING (locus)
    JOIN open_locus AS rival ON rival.locus = other JOIN unit ON unit.unit = rival.slot
    WHERE coverage >= 0.9 AND NOT is_coding AND best.neighbours >= least(rival.neighbours, $enough_neighbours)
);
