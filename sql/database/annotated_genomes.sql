-- Gives the list of the genomes that have genes.
SELECT coalesce(list(genome), []) FROM annotation;
