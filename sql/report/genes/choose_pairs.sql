-- Takes gene_block and gene_block_pair. Fills drawn_pair with the orthologs that have positions, and counts them.
-- They are the calls, the pairs in blocks, and each other copy with the ortholog by which it was judged.
-- All of ortholog_pair would grow with the square of a family.
INSERT INTO drawn_pair
WITH pair AS (
    SELECT gene_key1, gene_key2 FROM candidate WHERE is_called
    UNION SELECT gene_key1, gene_key2 FROM gene_block_pair
    UNION SELECT if(genome = 1, gene_key, ortholog_key), if(genome = 1, ortholog_key, gene_key)
          FROM co_ortholog JOIN gene USING (gene_key)
), placed AS (
    FROM gene SEMI JOIN drawn_sequence USING (sequence_id)
)
SELECT gene_key1, one.sequence_id, one.start, one."end", gene_key2, two.sequence_id, two.start, two."end",
       coalesce(one.strand <> two.strand, gene_block.strand = '-', false), block_id, gene_block.genes, gene_block.strand
FROM pair
JOIN placed AS one ON one.gene_key = gene_key1
JOIN placed AS two ON two.gene_key = gene_key2
LEFT JOIN gene_block_pair USING (gene_key1, gene_key2)
LEFT JOIN gene_block USING (block_id);
