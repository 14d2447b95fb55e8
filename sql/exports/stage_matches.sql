-- Gives the temporary table exported: the chosen matches of one batch, in the order of genome $genome.
CREATE OR REPLACE TEMP TABLE exported AS
WITH sided AS (
    SELECT *, if($genome = 1, sequence_id1, sequence_id2) AS own_sequence,
           if($genome = 1, start1, start2) AS own_start, $by_strand AND strand = '-' AS is_later
    FROM chosen_match($views, $regions1, $regions2, $shortest, $longest, $categories)
)
SELECT chrom1, start1, end1, chrom2, start2, end2, strand, length AS bases, category, maxmer_id AS id,
       sequence_id1, sequence_id2
FROM sided
WHERE place(own_sequence, is_later, own_start) BETWEEN $first_place AND $last_place
  -- These follow from the place, but apply before the occurrences are paired.
  AND own_sequence BETWEEN $first_place::BIGINT >> 33 AND $last_place::BIGINT >> 33
  AND own_start BETWEEN $first_start AND $last_start
ORDER BY own_sequence, is_later, own_start, sequence_id1, start1, sequence_id2, start2, length, strand;
