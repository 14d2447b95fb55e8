-- Takes a finished database. Gives one row: the nems, counted without listing them, and the bases other
-- than N in both genomes.
SELECT (SELECT coalesce(sum(non_nested1::HUGEINT * non_nested2), 0) FROM maxmer) AS nems,
       (SELECT coalesce(sum("end" - start), 0) FROM segment) AS bases,
       (SELECT count(*) FROM rbh) AS rbhs;
