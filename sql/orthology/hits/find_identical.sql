-- Takes genic_slice. Fills identical_gene with the genes of one genome that have the same length, and the same
-- slices at the same positions. They score alike with every gene, so only the first of each class is paired.
DELETE FROM identical_gene;
INSERT INTO identical_gene
WITH suspect AS (
    SELECT gene_key
    FROM (SELECT gene_key, sum(hash(maxmer_id, slice, low, high)) AS digest FROM genic_slice GROUP BY ALL)
    QUALIFY count(*) OVER (PARTITION BY genome_of(gene_key), digest) > 1
), oriented AS (
    SELECT gene_key, start, "end", strand IS NOT DISTINCT FROM '-' AS is_turned FROM gene SEMI JOIN suspect USING (gene_key)
), described AS (
    SELECT gene_key, "end" - start AS size,
           list_sort(list([maxmer_id, slice, low, high, (is_reverse <> is_turned)::BIGINT,
                           if(is_turned, "end" - slice_start - (high - low), slice_start - start)])) AS slices
    FROM genic_slice JOIN oriented USING (gene_key)
    GROUP BY ALL
)
SELECT unnest(list(gene_key)) AS member, min(gene_key), count(*)
FROM described
GROUP BY genome_of(gene_key), size, slices
HAVING count(*) > 1
ORDER BY member;
