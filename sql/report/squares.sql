-- Gives the nems that are not lines, summed by strand in a grid of $grid by $grid squares over the window.
-- A nem counts where its middle is. Crowded occurrences are binned before they are paired, so that a maxmer
-- costs no more than the grid, however many copies it has.
CREATE OR REPLACE TEMP MACRO grid_place(start, length, low, high, grid) AS
    least(greatest((start + length // 2 - low) * grid // (high - low), 0), grid - 1);

WITH binned AS (
    SELECT maxmer_id, genome, strand, length, count(*) AS occurrences,
           grid_place(start, length, if(genome = 1, $x, $y), if(genome = 1, $x2, $y2), $grid) AS place
    FROM crowded_occurrence
    GROUP BY maxmer_id, genome, strand, length, place
), part(across, up, is_reverse, nems, length) AS (
    SELECT grid_place(x, length, $x, $x2, $grid), grid_place(y, length, $y, $y2, $grid), is_reverse, 1, length
    FROM listed_nem
    WHERE length < $shortest
    UNION ALL
    SELECT one.place, two.place, one.strand <> two.strand, one.occurrences * two.occurrences, one.length
    FROM binned AS one JOIN binned AS two USING (maxmer_id)
    WHERE one.genome = 1 AND two.genome = 2
)
SELECT across, up, is_reverse::TINYINT AS is_reverse, sum(nems)::BIGINT AS nems, sum(nems::DOUBLE * length) AS bases
FROM part
GROUP BY ALL
ORDER BY ALL;
