-- Takes tally; gives stretches of the genome that hold about $rows matches each, and the matches in each.
SELECT min(place) AS first_place, max(place) AS last_place, min(first_start) AS first_start,
       max(last_start) AS last_start, sum(matches) AS matches
FROM (SELECT *, (sum(matches) OVER (ORDER BY place) - matches) // $rows AS batch FROM tally)
GROUP BY batch
ORDER BY batch;
