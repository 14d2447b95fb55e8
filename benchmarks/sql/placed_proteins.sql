-- Gives the proteins of one genome, each with an id and a line of BED.
SELECT 'g' || gene_key AS id, letters,
       concat_ws(chr(9), 's' || sequence_id, start, "end", id, 0, coalesce(strand::VARCHAR, '.')) AS bed
FROM protein JOIN gene USING (gene_key)
WHERE genome = $genome AND letters <> ''
ORDER BY gene_key;
