-- Gives drawn_sequence: the sequences that an axis shows, each with its rank in the usual order.
-- That is the order of the FASTA file. A proteome has none, and an alphabetical one puts 10 before 2, so those
-- go by the numbers in the names, which may be Roman.
CREATE OR REPLACE TEMP TABLE drawn_sequence AS
WITH with_dna AS (
    SELECT DISTINCT genome FROM sequence SEMI JOIN segment USING (sequence_id)
), made_up AS (
    -- A protein without a position lies on a sequence that is named after its gene.
    SELECT sequence_id
    FROM gene JOIN sequence USING (sequence_id) SEMI JOIN protein USING (gene_key)
    WHERE gene.genome NOT IN (FROM with_dna) AND sequence.name IN (gene_id, gene_id || ' (unplaced)')
), named AS (
    SELECT genome, sequence_id, name, length,
           name > lag(name, 1, '') OVER (PARTITION BY genome ORDER BY sequence_id) AS is_after_previous,
           replace(replace(regexp_extract(name, '^(?:.*[^A-Z])?([IVX]+)$', 1), 'IV', 'IIII'), 'IX', 'VIIII') AS numeral,
           nullif(length(replace(replace(numeral, 'X', 'VV'), 'V', 'IIIII')), 0) AS roman
    FROM sequence ANTI JOIN made_up USING (sequence_id)
), convention AS (
    SELECT genome, genome NOT IN (FROM with_dna) OR bool_and(is_after_previous) AS by_name,
           count(roman) > count(*) / 2 AS is_roman
    FROM named
    GROUP BY genome
)
SELECT genome, sequence_id, name, length,
       row_number() OVER (
           PARTITION BY genome
           ORDER BY if(by_name AND is_roman, roman, NULL) NULLS LAST,
                    if(by_name, regexp_extract(name, '^\D*'), NULL),
                    if(by_name, TRY_CAST(regexp_extract(name, '\d+') AS HUGEINT), NULL),
                    if(by_name, name, NULL), sequence_id
       ) AS usual_rank
FROM named JOIN convention USING (genome);
