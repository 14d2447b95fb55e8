-- Takes new_cell, which names a group by one of its genes. An empty text, NaN and a key below 0 stand for none.
-- Adds to sought_group.
INSERT INTO sought_group
SELECT coalesce(orthogroup, label), new_cell.genome, new_cell.status, new_cell.cause,
       nullif(new_cell.chrom::VARCHAR, '') AS placed_on, if(placed_on IS NULL, NULL, new_cell.start),
       if(placed_on IS NULL, NULL, new_cell."end"), CASE new_cell.strand WHEN 1 THEN '+' WHEN -1 THEN '-' END,
       nullif(identity, 'NaN'), nullif(reference_key, -1)
FROM new_cell JOIN gene ON gene_key = member_key LEFT JOIN unassigned_gene USING (gene_key)
ORDER BY 2, 1;
