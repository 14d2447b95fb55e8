-- Takes occurrence_in_gene, and adds it to genic_slice. There low and high count within the slice, and slice_start is
-- where that part lies on its sequence.
INSERT INTO genic_slice
SELECT maxmer_id, slice, gene_key, low - slice, high - slice, start + if(is_reverse, length - high, low), is_reverse
FROM occurrence_in_gene;
