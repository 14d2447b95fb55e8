-- The distinct pairs of ids in `called`.
SELECT DISTINCT gene1, gene2 FROM called ORDER BY gene1, gene2;
