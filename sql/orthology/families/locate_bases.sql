-- Takes the genes $keys. Gives gene_piece: where the bases of each lie in the joined text, without its runs of N.
CREATE OR REPLACE TEMP TABLE gene_piece AS
SELECT gene_key, gene."end" - gene.start AS gene_length,
       greatest(segment.start - gene.start, 0) AS bases_before,
       text_start + greatest(gene.start - segment.start, 0) AS first_base,
       least(gene."end", segment."end") - greatest(gene.start, segment.start) AS length
FROM gene JOIN segment USING (sequence_id)
WHERE gene_key IN (SELECT unnest($keys)) AND segment.start < gene."end" AND gene.start < segment."end";
