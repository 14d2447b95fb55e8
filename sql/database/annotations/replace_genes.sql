-- Takes the staged new_gene and new_piece, which are in order, and new_alias, new_part and new_exception of $genome.
-- Replaces that genome's rows in annotation, gene, and the tables that describe genes.
-- Notes the ids of both genomes' proteins in the temporary table stated_protein_id, for find_longest.
CREATE TEMPORARY TABLE IF NOT EXISTS stated_protein_id AS
SELECT gene_key, genome, protein_id FROM protein JOIN gene USING (gene_key);
DELETE FROM stated_protein_id WHERE genome = $genome;

DELETE FROM coding_piece WHERE gene_key IN (SELECT gene_key FROM gene WHERE genome = $genome);
DELETE FROM coding_exception WHERE gene_key IN (SELECT gene_key FROM gene WHERE genome = $genome);
DELETE FROM gene_alias WHERE gene_key IN (SELECT gene_key FROM gene WHERE genome = $genome);
DELETE FROM gene_part WHERE gene_key IN (SELECT gene_key FROM gene WHERE genome = $genome);
DELETE FROM gene WHERE genome = $genome;
DELETE FROM annotation WHERE genome = $genome;
DELETE FROM lifted_gene;
DELETE FROM lifted_mutation;

INSERT INTO annotation VALUES ($genome, $path, $format, $sha256,
    nullif(array_to_string($biotypes::VARCHAR[], ', '), ''));

INSERT INTO gene
SELECT gene_key, $genome, gene_id, nullif(name, ''), nullif(biotype, ''), nullif(description, ''), sequence_id, start, "end",
       CASE direction WHEN 1 THEN '+'::strand WHEN -1 THEN '-'::strand END
FROM new_gene;

INSERT INTO stated_protein_id SELECT gene_key, $genome, protein_id FROM new_gene WHERE protein_id <> '';

INSERT INTO coding_piece
SELECT gene_key, transcript, piece, sequence_id, start, "end",
       CASE direction WHEN 1 THEN '+'::strand ELSE '-'::strand END, phase, nullif(genetic_code, -1)
FROM new_piece;

INSERT INTO coding_exception SELECT gene_key, transcript, bases_before, amino_acid FROM new_exception ORDER BY ALL;

INSERT INTO gene_alias SELECT gene_key, alias FROM new_alias ORDER BY ALL;

INSERT INTO gene_part SELECT gene_key, sequence_id, start, "end" FROM new_part ORDER BY ALL;
