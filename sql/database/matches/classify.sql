-- Takes found_occurrence and found_census, which hold whole maxmers over any alphabet.
-- Gives classified_occurrence and classified_maxmer.

-- A set of letters is a word with one bit for each. NULL has no bit, so it is never shared.
CREATE OR REPLACE TEMP MACRO letter_bit(letter) AS coalesce(1::INTEGER << enum_code(letter), 0);

CREATE OR REPLACE TEMP TABLE maxmer_context AS
WITH context AS (
    SELECT maxmer_id, genome, letter_bit(left_letter) AS left_bit, letter_bit(right_letter) AS right_bit,
           1 AS occurrences
    FROM found_occurrence
    UNION ALL
    SELECT maxmer_id, genome, letter_bit(left_letter), letter_bit(right_letter), occurrences
    FROM found_census
)
SELECT maxmer_id,
       bit_or(if(genome = 1, left_bit, 0)) AS lefts1, bit_or(if(genome = 1, right_bit, 0)) AS rights1,
       bit_or(if(genome = 2, left_bit, 0)) AS lefts2, bit_or(if(genome = 2, right_bit, 0)) AS rights2,
       sum(if(genome = 1, occurrences, 0)) = 1 AS is_unique1,
       sum(if(genome = 2, occurrences, 0)) = 1 AS is_unique2,
       -- No letter is shared when there are as many different ones as there are in all.
       bit_count(lefts1 | lefts2) + bit_count(rights1 | rights2)
           = sum(occurrences * (sign(left_bit) + sign(right_bit))) AS is_super
FROM context
GROUP BY maxmer_id;

CREATE OR REPLACE TEMP TABLE classified_occurrence AS
SELECT maxmer_id, genome, sequence_id, start, length, strand, left_letter, right_letter,
       CASE
           WHEN is_super AND if(genome = 1, is_unique1, is_unique2) THEN 'unique super'::occurrence_class
           WHEN is_super THEN 'non-unique super'::occurrence_class
           WHEN (letter_bit(left_letter) & if(genome = 1, lefts2, lefts1)) = 0
                AND (letter_bit(right_letter) & if(genome = 1, rights2, rights1)) = 0
               THEN 'non-nested local'::occurrence_class
           ELSE 'nested local'::occurrence_class
       END AS class,
       NOT (is_palindrome AND genome = 1 AND enum_code(strand) = 1) AS is_paired,
       is_palindrome, is_super, row
FROM found_occurrence JOIN maxmer_context USING (maxmer_id);

CREATE OR REPLACE TEMP VIEW classified_maxmer AS
SELECT maxmer_id, any_value(length) AS length, bool_or(is_palindrome) AS is_palindrome, bool_or(is_super) AS is_super,
       count_if(genome = 1 AND is_paired AND class <> 'nested local'::occurrence_class) AS non_nested1,
       count_if(genome = 2 AND class <> 'nested local'::occurrence_class) AS non_nested2
FROM classified_occurrence
GROUP BY maxmer_id;
