-- Takes gene_piece. Gives the chunks of 32 bases that hold the pieces, in order.
SELECT chunk, bits
FROM bases
WHERE chunk IN (SELECT unnest(generate_series(first_base // 32, (first_base + length - 1) // 32)) FROM gene_piece)
ORDER BY chunk;
