-- Takes found_maxmer, found_occurrence and found_census (see orthoduck/core/columns.py), over any alphabet.
-- Gives the views classified_maxmer, classified_occurrence and classified_census. Each row is classified
-- by itself, so that storing it needs no join and no sort.

-- Letters are numbered from 1, and 0 is NULL. A set of letters has a bit for each, and none for NULL.
CREATE OR REPLACE TEMP MACRO letter_of(code) AS (enum_range(NULL::letter)::letter[])[code];
CREATE OR REPLACE TEMP MACRO holds(letters, code) AS (letters >> code) & 1 = 1;

-- A maxmer is super if none of its context letters repeats.
CREATE OR REPLACE TEMP VIEW classified_occurrence AS
SELECT maxmer_id, genome, sequence_id, start, length, if(is_reverse, '-'::strand, '+'::strand) AS strand,
       letter_of(left_code) AS left_letter, letter_of(right_code) AS right_letter,
       CASE
           WHEN repeats = 0 AND copies = 1 THEN 'unique super'::occurrence_class
           WHEN repeats = 0 THEN 'non-unique super'::occurrence_class
           WHEN holds(other_lefts, left_code) OR holds(other_rights, right_code) THEN 'nested local'::occurrence_class
           ELSE 'non-nested local'::occurrence_class
       END AS class,
       NOT (is_palindrome AND genome = 1 AND is_reverse) AS is_paired
FROM found_occurrence;

-- Both readings of a palindrome's site are nested or neither is, and in genome 1 they count as one.
CREATE OR REPLACE TEMP VIEW classified_maxmer AS
SELECT maxmer_id, length, is_palindrome, repeats = 0 AS is_super,
       if(is_palindrome, apart1 // 2, apart1) AS non_nested1, apart2 AS non_nested2
FROM found_maxmer;

CREATE OR REPLACE TEMP VIEW classified_census AS
SELECT maxmer_id, genome, letter_of(left_code) AS left_letter, letter_of(right_code) AS right_letter, occurrences
FROM found_census;
