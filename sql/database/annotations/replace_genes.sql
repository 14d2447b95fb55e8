-- Takes the staged new_gene, new_coding, new_piece, new_alias, new_part and new_exception of $genome.
-- Replaces that genome's rows in annotation, gene, and the tables that describe genes.
-- Notes the ids of both genomes' proteins in the temporary table stated_protein_id, for name_proteins.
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

CREATE OR REPLACE TEMPORARY TABLE keyed_gene AS
SELECT new_gene.*, sequence_id,
       2 * (row_number() OVER (ORDER BY sequence_id, start, "end", gene_id, gene_number) - 1)
           + $genome - 1 AS gene_key
FROM new_gene JOIN sequence ON sequence.name = new_gene.sequence AND sequence.genome = $genome;

INSERT INTO gene
SELECT gene_key, $genome, gene_id, nullif(name, ''), nullif(biotype, ''), nullif(description, ''), sequence_id, start, "end",
       CASE direction WHEN 1 THEN '+' WHEN -1 THEN '-' END
FROM keyed_gene
ORDER BY gene_key;

INSERT INTO stated_protein_id SELECT gene_key, $genome, protein_id FROM keyed_gene WHERE protein_id <> '';

INSERT INTO coding_piece
SELECT gene_key, transcript, piece, (SELECT min(sequence_id) FROM sequence WHERE genome = $genome) + sequence_rank,
       new_piece.start, new_piece."end",
       CASE new_piece.direction WHEN 1 THEN '+' ELSE '-' END, phase, nullif(genetic_code, -1)
FROM new_piece JOIN new_coding USING (coding_number) JOIN keyed_gene USING (gene_number)
ORDER BY gene_key, coding_number, piece;

INSERT INTO coding_exception
SELECT gene_key, transcript, bases_before, amino_acid FROM new_exception JOIN keyed_gene USING (gene_number) ORDER BY ALL;

INSERT INTO gene_alias SELECT gene_key, alias FROM new_alias JOIN keyed_gene USING (gene_number) ORDER BY ALL;

INSERT INTO gene_part
SELECT gene_key, sequence.sequence_id, new_part.start, new_part."end"
FROM new_part JOIN keyed_gene USING (gene_number)
JOIN sequence ON sequence.name = new_part.sequence AND sequence.genome = $genome
ORDER BY ALL;

DROP TABLE keyed_gene;
