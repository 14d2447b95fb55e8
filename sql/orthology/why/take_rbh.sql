-- Takes hit. Gives judged_pair, from the paper's hit scores, which have no cutoff.
CREATE OR REPLACE TEMP TABLE judged_pair AS
SELECT gene_key1, gene_key2, score, true AS is_eligible, score > greatest(rival1, rival2) AS is_called,
       score = greatest(rival1, rival2) AS is_tied, false AS is_withheld
FROM hit;
