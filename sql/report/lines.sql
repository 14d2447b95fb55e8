-- Takes listed_nem; gives those of $shortest bases or more, the longest first.
-- Ties are shuffled, so that a view with room for only some of them favours no part of the genome.
SELECT x, y, length, is_reverse::TINYINT AS is_reverse
FROM listed_nem
WHERE length >= $shortest
ORDER BY length DESC, hash(x, y), x, y, is_reverse;
