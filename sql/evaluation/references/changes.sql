-- Takes old_call and new_call (gene1, gene2), and the references old_pair and new_pair (gene1, gene2, type).
-- Gives `change`: each pair called in either, with what became of the call and of its support.
CREATE OR REPLACE TEMPORARY TABLE change AS
WITH earlier AS (SELECT DISTINCT gene1::VARCHAR AS gene1, gene2::VARCHAR AS gene2 FROM old_call),
     later AS (SELECT DISTINCT gene1::VARCHAR AS gene1, gene2::VARCHAR AS gene2 FROM new_call),
     was AS (SELECT gene1::VARCHAR AS gene1, gene2::VARCHAR AS gene2, min(type::VARCHAR) AS old_type FROM old_pair GROUP BY ALL),
     now AS (SELECT gene1::VARCHAR AS gene1, gene2::VARCHAR AS gene2, min(type::VARCHAR) AS new_type FROM new_pair GROUP BY ALL)
SELECT gene1, gene2,
       CASE WHEN earlier.gene1 IS NULL THEN 'gained'
            WHEN later.gene1 IS NULL THEN 'lost'
            ELSE 'surviving' END AS call,
       CASE WHEN NOT EXISTS (FROM was) THEN NULL
            WHEN old_type IS NULL AND new_type IS NULL THEN 'unlisted'
            WHEN old_type IS NULL THEN 'confirmed'
            WHEN new_type IS NULL THEN 'retracted'
            ELSE 'listed' END AS reference,
       old_type, new_type
FROM earlier
FULL JOIN later USING (gene1, gene2)
LEFT JOIN was USING (gene1, gene2)
LEFT JOIN now USING (gene1, gene2);
