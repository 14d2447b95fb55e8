-- Takes genic_slice. Fills identical_gene with the genes of one genome that have the same length, and the same
-- slices at the same positions. They score alike with every gene, so only the first of each class is paired.
DELETE FROM identical_gene;
INSERT INTO identical_gene
WITH oriented AS (
    SELECT gene_key, start, "end", strand IS NOT DISTINCT FROM '-' AS is_turned FROM gene
), described AS (
    SELECT gene_key, "end" - start AS size,
           list_sort(list([slice, low, high, (is_reverse <> is_turned)::BIGINT,
                           if(is_turned, "end" - slice_start - (high - low), slice_start - start)])) AS slices
    FROM genic_slice JOIN oriented USING (gene_key)
    GROUP BY ALL
)
SELECT unnest(list(gene_key)) AS member, min(gene_key), count(*)
FROM described
GROUP BY genome_of(gene_key), size, slices
HAVING count(*) > 1
ORDER BY member;
