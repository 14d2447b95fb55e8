-- Gives the temporary table exported_member: the genes of co_ortholog that have an ortholog, both in their regions;
-- and the count of the pairs that they stand for.
CREATE OR REPLACE TEMP TABLE exported_member AS
SELECT co_ortholog.*, genome, gene_id
FROM co_ortholog JOIN gene USING (gene_key)
WHERE (genome = 1
       AND gene_key IN (SELECT gene_key FROM gene_span WHERE in_regions($regions1, sequence_id, start, "end")))
   OR (genome = 2
       AND gene_key IN (SELECT gene_key FROM gene_span WHERE in_regions($regions2, sequence_id, start, "end")))
QUALIFY min(genome) OVER (PARTITION BY family) < max(genome) OVER (PARTITION BY family);

SELECT coalesce(sum(pairs), 0)
FROM (SELECT count_if(genome = 1) * count_if(genome = 2) AS pairs FROM exported_member GROUP BY family);
