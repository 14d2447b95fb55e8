-- :no_tally Gives an empty tally, for a listing that no region or category narrows.
CREATE OR REPLACE TEMP TABLE tally (maxmer_id BIGINT);
-- :sequences Gives the sequences of genome $genome.
SELECT name, sequence_id, length FROM sequence WHERE genome = $genome ORDER BY sequence_id;
-- :protein_ids Gives each coding gene after its genome's place from 0, and its protein's id.
SELECT genome - 1, gene_id, protein_id FROM gene JOIN protein USING (gene_key) ORDER BY gene_key;
