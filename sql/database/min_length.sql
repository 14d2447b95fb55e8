-- Gives the minimum length of the comparison.
SELECT min_length FROM comparison;
