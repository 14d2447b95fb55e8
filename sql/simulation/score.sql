-- Takes match_set and the $length of a genome. Gives one row of probabilities, weighted by length.
-- A probability is NULL when its condition is never met.
CREATE OR REPLACE TEMP MACRO total(amount, condition) AS coalesce(sum(amount) FILTER (condition), 0);
CREATE OR REPLACE TEMP MACRO share(part, whole) AS part / nullif(whole, 0);

SELECT 1 - total(lo, true) / $length AS uncovered,
       total(matches, is_nem)::BIGINT AS nems,
       total(matches, NOT is_nem)::BIGINT AS ems,
       share(total(lo, is_nem), total(bases, is_nem)) AS lo_given_nem,
       share(total(lo, is_nem), total(lo, true)) AS nem_given_lo,
       share(total(cop, NOT is_nem), total(bases, NOT is_nem)) AS cop_given_em,
       share(total(cop, NOT is_nem), total(cop, true)) AS em_given_cop,
       share(total(lo, is_mum), total(bases, is_mum)) AS lo_given_mum,
       share(total(lo, is_mum), total(lo, true)) AS mum_given_lo,
       share(total(lo, is_chained), total(bases, is_chained)) AS lo_given_chained,
       share(total(lo, is_chained), total(lo, true)) AS chained_given_lo,
       share(total(cop, is_nem), total(bases, is_nem)) AS cop_given_nem,
       share(total(bases, is_overlapping), total(bases, is_nem)) AS overlap_given_nem,
       share(total(cop, is_overlapping), total(bases, is_overlapping)) AS cop_given_nem_overlap,
       share(total(cop, is_overlapping), total(cop, is_nem)) AS overlap_given_nem_cop
FROM match_set;
