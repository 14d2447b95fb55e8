-- Gives the temporary view placed_gene. An id that recurs, as on X and Y, gets ~2, ~3 and so on in unique_id.
CREATE OR REPLACE TEMP VIEW placed_gene AS
SELECT gene.*, sequence.name AS chrom, sequence.length AS chrom_length,
       concat(gene_id, '~' || nullif(row_number() OVER (PARTITION BY gene.genome, gene_id ORDER BY gene_key), 1)) AS unique_id
FROM gene JOIN sequence USING (sequence_id);
