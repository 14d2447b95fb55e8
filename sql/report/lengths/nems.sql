-- Gives the number of nems of each length from $min_length on. Pairs are multiplied out and never listed.
SELECT length, sum(non_nested1 * non_nested2)::BIGINT AS matches
FROM maxmer
WHERE length >= $min_length
GROUP BY length
HAVING matches > 0
ORDER BY length;
