-- Takes listed_nem; gives the least length that at most $lines of them reach.
SELECT coalesce(max(length) + 1, 0)
FROM (SELECT length, sum(count(*)) OVER (ORDER BY length DESC) AS reaching FROM listed_nem GROUP BY length)
WHERE reaching > $lines;
