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
-- :want_twins Wants the alignment of each protein that several genes have with itself.
CREATE OR REPLACE TEMP TABLE wanted_pair AS
SELECT min(gene_key) AS gene_key, max(gene_key) AS other_key, 0 AS diagonal
FROM gene_protein GROUP BY protein HAVING count(*) > 1;
-- :list_unaligned Takes wanted_pair. Gives the pairs of proteins that it needs, the lower number first.
SELECT least(own.protein, other.protein) AS query, greatest(own.protein, other.protein) AS target,
       min(if(own.protein < other.protein, diagonal, -diagonal) * (own.protein <> other.protein)::INTEGER), false
FROM wanted_pair JOIN gene_protein AS own USING (gene_key) JOIN gene_protein AS other ON other.gene_key = other_key
ANTI JOIN protein_pair ON protein_pair.protein = own.protein AND other_protein = other.protein
GROUP BY ALL
ORDER BY ALL;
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
