-- Takes stored_gene. Gives the temporary table gene, which hides the stored one: in it the genes of genome 2 have
-- traded places at random, within each sequence if $within_sequences.
CREATE OR REPLACE TEMP TABLE gene AS
WITH dealt AS (
    SELECT *, row_number() OVER (PARTITION BY deck ORDER BY gene_key) AS old_place,
           row_number() OVER (PARTITION BY deck ORDER BY md5(gene_key || ' ' || $seed)) AS new_place
    FROM (SELECT *, if($within_sequences, sequence_id, 0) AS deck FROM stored_gene WHERE genome = 2)
)
FROM stored_gene WHERE genome = 1
UNION ALL BY NAME
SELECT moved.gene_key, moved.genome, moved.gene_id, place.sequence_id, place.start, place."end", place.strand
FROM dealt AS moved JOIN dealt AS place ON place.deck = moved.deck AND place.old_place = moved.new_place;
