-- Gives the list of the genomes that have no lower-case letter.
SELECT coalesce(list(genome), [])
FROM genome
WHERE genome NOT IN (SELECT genome FROM sequence SEMI JOIN masked USING (sequence_id));
