-- Gives the temporary table exported: the chosen synteny blocks in the order of genome $genome, and their count.
CREATE OR REPLACE TEMP TABLE exported AS
SELECT chrom1, start1, end1, chrom2, start2, end2, strand, bases, NULL::INTEGER AS category, block_id AS id,
       sequence_id1, sequence_id2, nems,
       row_number() OVER (ORDER BY if($genome = 1, [sequence_id1, start1], [sequence_id2, start2]), block_id) AS rank
FROM block
WHERE end1 - start1 BETWEEN $shortest AND $longest
  AND in_regions($regions1, sequence_id1, start1, end1) AND in_regions($regions2, sequence_id2, start2, end2)
ORDER BY rank;

SELECT count(*) FROM exported;
