-- Takes a finished database. Gives one row: what was compared, and how.
SELECT min_length, strands = 'both' AS both_strands,
       (SELECT list(name) FROM sequence WHERE genome = 1) AS names1,
       (SELECT list(name) FROM sequence WHERE genome = 2) AS names2
FROM comparison;
