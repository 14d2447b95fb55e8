-- Gives the number of nems.
SELECT coalesce(sum(non_nested1::HUGEINT * non_nested2), 0) FROM maxmer;
