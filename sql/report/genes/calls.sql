-- Takes gene_row and gene_block_pair; gives the calls in the order of genome 1, with their evidence.
-- rival1 is the runner-up of gene 1, and so a gene of genome 2. `doubt` is the plainest cause of a confidence
-- below high, by the rules of orthology/calls; it is 'other' where they took evidence that is not stored.
-- Numbers are rounded as the page shows them, which keeps it small.
WITH uncalled AS (
    SELECT unnest([gene_key1, gene_key2]) AS gene_key, unnest([gene_key2, gene_key1]) AS other_key, score
    FROM candidate WHERE NOT is_called
), runner_up AS (
    SELECT uncalled.gene_key, arg_max("row", (score, -"row")) AS "row", max(score) AS score
    FROM uncalled JOIN gene_row ON gene_row.gene_key = other_key
    GROUP BY ALL
), call AS (
    SELECT *, greatest(runner_up1, runner_up2) / score AS runner_up_share,
           greatest(protein_bits, nucleotide_bits) < $clear_bits AS is_faint
    FROM ortholog
)
SELECT one."row" AS gene1, two."row" AS gene2, confidence, (100 * identity)::INTEGER AS identity,
       call.score::BIGINT AS score, runner_up1::BIGINT AS runner_up1, runner_up2::BIGINT AS runner_up2,
       if(runner_up1 > 0, next1."row", NULL) AS rival1, if(runner_up2 > 0, next2."row", NULL) AS rival2,
       (runner_up1 / call.score > $close_runner_up)::TINYINT AS is_close1,
       (runner_up2 / call.score > $close_runner_up)::TINYINT AS is_close2,
       nucleotide_bits::BIGINT AS nucleotide_bits, protein_bits::BIGINT AS protein_bits, call.neighbours,
       (100 * coverage1)::INTEGER AS percent1, (100 * coverage2)::INTEGER AS percent2, gene_block.genes AS block_genes,
       CASE WHEN confidence = 'high' THEN NULL
            WHEN runner_up_share > $tied_runner_up THEN 'rival'
            WHEN is_faint AND (call.neighbours = 0 OR confidence = 'medium') THEN 'faint'
            WHEN confidence = 'low' THEN 'paralogs'
            WHEN runner_up_share > $close_runner_up THEN 'rival'
            WHEN greatest(copy1.copies, copy2.copies) > 1 THEN 'copies'
            WHEN least(coverage1, coverage2) < $whole_coverage AND call.neighbours < $enough_neighbours THEN 'partial'
            ELSE 'other' END AS doubt
FROM call
JOIN gene_row AS one ON one.gene_key = gene_key1
JOIN gene_row AS two ON two.gene_key = gene_key2
LEFT JOIN runner_up AS next1 ON next1.gene_key = gene_key1
LEFT JOIN runner_up AS next2 ON next2.gene_key = gene_key2
LEFT JOIN co_ortholog AS copy1 ON copy1.gene_key = gene_key1
LEFT JOIN co_ortholog AS copy2 ON copy2.gene_key = gene_key2
LEFT JOIN gene_block_pair USING (gene_key1, gene_key2)
LEFT JOIN gene_block USING (block_id)
ORDER BY one."row", two."row";
