-- Gives the proteins of one genome, each with its gene's id and a line of BED.
SELECT gene_id AS id, letters,
       concat_ws(chr(9), 's' || sequence_id, start, "end", id, 0, coalesce(strand::VARCHAR, '.')) AS bed
FROM protein JOIN gene USING (gene_key)
WHERE genome = $genome AND letters <> ''
ORDER BY gene_key;
