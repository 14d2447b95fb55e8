-- Takes listed_nem; gives those of $shortest bases or more, the longest first.
SELECT x, y, length, is_reverse::TINYINT AS is_reverse
FROM listed_nem
WHERE length >= $shortest
ORDER BY length DESC, x, y, is_reverse;
