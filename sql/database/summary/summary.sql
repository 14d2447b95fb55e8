-- Takes category_count; gives one row that describes the comparison.
-- placed1 and placed2 count the genes of a proteome that have a position; they are NULL for a genome.
WITH size AS (
    SELECT genome, count(*) AS sequences, sum(length)::BIGINT AS length, coalesce(sum(bases), 0)::BIGINT AS bases
    FROM sequence
    LEFT JOIN (SELECT sequence_id, sum("end" - start) AS bases FROM segment GROUP BY ALL) USING (sequence_id)
    GROUP BY genome
), proteome AS (
    -- A protein without a place lies on a sequence that is named after its gene.
    SELECT gene.genome, count(*) FILTER (sequence.name NOT IN (gene_id, gene_id || ' (unplaced)')) AS placed
    FROM gene JOIN sequence USING (sequence_id) SEMI JOIN protein USING (gene_key)
    WHERE gene.genome IN (SELECT genome FROM size WHERE bases = 0)
    GROUP BY ALL
), described AS (
    SELECT *, (SELECT count(*) FROM gene WHERE gene.genome = size.genome) AS genes
    FROM size JOIN genome USING (genome) LEFT JOIN proteome USING (genome)
), counted AS (
    SELECT coalesce(sum(matches) FILTER (category <= 4), 0)::BIGINT AS nems,
           coalesce(sum(bases) FILTER (category <= 4), 0)::BIGINT AS nem_bases,
           coalesce(max(longest) FILTER (category <= 4), 0) AS longest_nem,
           coalesce(sum(matches) FILTER (category = 1), 0)::BIGINT AS category1,
           coalesce(sum(matches) FILTER (category = 2), 0)::BIGINT AS category2,
           coalesce(sum(matches) FILTER (category = 3), 0)::BIGINT AS category3,
           coalesce(sum(matches) FILTER (category = 4), 0)::BIGINT AS category4
    FROM category_count
), counted_ems AS (
    SELECT coalesce(sum(matches), 0)::BIGINT AS ems, coalesce(sum(bases), 0)::DOUBLE AS em_bases,
           coalesce(sum(matches) FILTER (category = 5), 0)::BIGINT AS category5,
           coalesce(sum(matches) FILTER (category = 6), 0)::BIGINT AS category6
    FROM category_count WHERE category > 4
), best AS (
    SELECT coalesce(sum(coalesce(one.genes, 1)::BIGINT * coalesce(two.genes, 1)), 0)::BIGINT
    FROM class_hit
    LEFT JOIN identical_gene AS one ON one.gene_key = gene_key1
    LEFT JOIN identical_gene AS two ON two.gene_key = gene_key2
    WHERE score >= greatest(rival1, rival2)
), called AS (
    SELECT (FROM best) AS rbhs, count(*) AS orthologs,
           count(*) FILTER (confidence = 'high') AS high_confidence,
           -- A file of format 1 holds no co-orthologs, so their number is unknown.
           (SELECT if(bool_or(evidence = 'not sought'), NULL, count(DISTINCT family) FILTER (copies > 1)) FROM co_ortholog)
               AS families_with_copies
    FROM ortholog
), fates AS (
    SELECT count(*) FILTER (status = 'intact') AS lifted_intact, count(*) FILTER (status = 'changed') AS lifted_changed,
           count(*) FILTER (status = 'partial') AS lifted_partial, count(*) FILTER (status = 'lost') AS lifted_lost,
           count(*) FILTER (status = 'not found') AS lifted_not_found
    FROM lifted_gene WHERE copy = 0 AND part = 1 HAVING count(*) > 0
)
SELECT one.name AS genome1, one.sequences AS sequences1, one.length AS length1, one.bases AS bases1,
       nullif(one.genes, 0) AS genes1,
       two.name AS genome2, two.sequences AS sequences2, two.length AS length2, two.bases AS bases2,
       nullif(two.genes, 0) AS genes2,
       min_length, keep, strands, counted.*, counted_ems.*, rbhs, orthologs, tool_version, format_version,
       one.placed AS placed1, two.placed AS placed2, high_confidence, families_with_copies, fates.*
FROM comparison
CROSS JOIN counted
LEFT JOIN fates ON true
JOIN described AS one ON one.genome = 1
JOIN described AS two ON two.genome = 2
LEFT JOIN counted_ems ON keep = 'all'
LEFT JOIN called ON one.genes > 0 AND two.genes > 0;
