-- Takes eligible_locus, placed_locus and locus_block. Gives contested_locus: each locus among its neighbours whose
-- gene is not placed, and that overlaps exactly one placed locus, its rival.
CREATE OR REPLACE TEMP TABLE contested_locus AS
WITH wanted AS (
    SELECT locus, score, neighbours FROM eligible_locus ANTI JOIN placed_locus USING (slot) WHERE neighbours > 0
), placed_block AS (
    FROM locus_block SEMI JOIN placed_locus USING (locus)
)
SELECT wanted.locus, score, neighbours, min(placed_block.locus) AS rival
FROM wanted JOIN locus_block AS own USING (locus) JOIN placed_block USING (sequence, bin)
WHERE own.start < placed_block."end" AND placed_block.start < own."end"
GROUP BY ALL HAVING count(DISTINCT placed_block.locus) = 1;
