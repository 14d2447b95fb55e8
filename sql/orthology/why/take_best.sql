-- Takes candidate and hit. Gives judged_pair, from the calls on all the evidence. A pair that is no candidate scores 0.
CREATE OR REPLACE TEMP TABLE judged_pair AS
SELECT gene_key1, gene_key2, candidate.score, is_eligible, is_called, score = greatest(rival1, rival2) AS is_tied,
       paralog_chance NOT NULL AS is_withheld
FROM candidate LEFT JOIN withheld_pair USING (gene_key1, gene_key2)
UNION ALL
SELECT gene_key1, gene_key2, 0, false, false, false, false FROM hit ANTI JOIN candidate USING (gene_key1, gene_key2);
