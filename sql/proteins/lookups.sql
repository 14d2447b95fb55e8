-- :list Gives the proteins that have any letters, genome 1 first.
SELECT gene_key, letters FROM protein WHERE letters <> '' ORDER BY gene_key % 2, gene_key;
-- :longest_coding Gives the pieces of each gene's longest coding sequence, genome 1 first, in the order of translation.
WITH longest AS (
    SELECT gene_key, transcript FROM coding_piece GROUP BY gene_key, transcript
    QUALIFY row_number() OVER (PARTITION BY gene_key ORDER BY sum("end" - start) DESC, transcript) = 1
)
SELECT gene_key, sequence_id, start, "end", strand = '-'::strand AS is_reverse, phase,
       coalesce(genetic_code, 1) AS genetic_code
FROM coding_piece SEMI JOIN longest USING (gene_key, transcript)
ORDER BY gene_key % 2, gene_key, piece;
-- :longest_exceptions Gives the codons of those coding sequences that are translated by exception.
WITH longest AS (
    SELECT gene_key, transcript FROM coding_piece SEMI JOIN coding_exception USING (gene_key)
    GROUP BY gene_key, transcript
    QUALIFY row_number() OVER (PARTITION BY gene_key ORDER BY sum("end" - start) DESC, transcript) = 1
)
SELECT gene_key, bases_before, amino_acid FROM coding_exception SEMI JOIN longest USING (gene_key, transcript);
-- :nem_starts Gives the protein nems of the genes from $first to $last of genome 1.
SELECT one.gene_key AS gene_key1, two.gene_key AS gene_key2, one.start AS start1, two.start AS start2
FROM protein_occurrence AS one JOIN protein_occurrence AS two USING (maxmer_id)
WHERE one.genome = 1 AND two.genome = 2 AND one.gene_key BETWEEN $first AND $last;
-- :store Appends a classified batch to the tables of amino-acid maxmers, whose sequences are the genes.
INSERT INTO protein_maxmer SELECT * EXCLUDE (is_palindrome) FROM classified_maxmer;
INSERT INTO protein_occurrence
SELECT maxmer_id, genome, sequence_id, start, length, left_letter, right_letter, class
FROM classified_occurrence;
INSERT INTO protein_census FROM classified_census;
-- :store_proteins Takes new_protein. Replaces the proteins, and empties the tables of their matches.
DELETE FROM protein;
DELETE FROM protein_maxmer;
DELETE FROM protein_occurrence;
DELETE FROM protein_census;
INSERT INTO protein BY NAME FROM new_protein;
