-- Stores imported_pair(gene1, gene2, type) as the reference $name, in place of any of that name.
-- A pair without a type takes it from the number of partners of its genes.
DELETE FROM reference_pair WHERE reference = $name;
DELETE FROM reference WHERE name = $name;

INSERT INTO reference VALUES ($name, $paths, $format);

INSERT INTO reference_pair
WITH pair AS (
    -- Where files disagree, the widest type wins, and that is the first in the alphabet.
    SELECT gene1, gene2, min(type::VARCHAR) AS stated FROM imported_pair GROUP BY gene1, gene2
), counted AS (
    SELECT *, count(*) OVER (PARTITION BY gene1) AS partners1, count(*) OVER (PARTITION BY gene2) AS partners2
    FROM pair
)
SELECT $name, gene1, gene2,
       CASE WHEN stated IS NOT NULL THEN stated
            WHEN partners1 = 1 AND partners2 = 1 THEN 'one-to-one'
            WHEN partners1 = 1 OR partners2 = 1 THEN 'one-to-many'
            ELSE 'many-to-many' END
FROM counted
ORDER BY gene1, gene2;
