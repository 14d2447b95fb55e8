-- Takes layout; gives the tracks of genome $genome in the order of its axis.
SELECT if(track = -1, format('({:,} shorter sequences)', count(*)), any_value(name)) AS name,
       min(origin) AS start, max(origin + length) AS "end"
FROM layout
WHERE genome = $genome
GROUP BY track
ORDER BY start, "end", track;
