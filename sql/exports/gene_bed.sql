-- Takes placed_gene; gives the genes of genome $genome in $regions. One across the origin stops at the
-- sequence's end.
SELECT chrom, start, least("end", chrom_length), unique_id, coalesce(strand::VARCHAR, '.')
FROM placed_gene
WHERE genome = $genome
  AND gene_key IN (SELECT gene_key FROM gene_span WHERE in_regions($regions, sequence_id, start, "end"))
ORDER BY gene_key;
