-- Gives ranges of genes of genome 1, first and last, whose proteins have about $nems nems in all.
WITH counted AS (
    SELECT gene_key, sum(non_nested2) AS nems
    FROM protein_occurrence JOIN protein_maxmer USING (maxmer_id)
    WHERE genome = 1
    GROUP BY gene_key
)
SELECT min(gene_key), max(gene_key)
FROM (SELECT gene_key, (sum(nems) OVER (ORDER BY gene_key) - nems) // $nems AS batch FROM counted)
GROUP BY batch
ORDER BY batch;
