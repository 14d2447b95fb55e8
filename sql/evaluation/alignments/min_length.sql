-- Gives the length under which neither matches nor exact runs are stored.
SELECT min_length FROM comparison;
