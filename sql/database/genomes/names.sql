-- Gives the names of the two genomes.
SELECT name FROM genome ORDER BY genome;
