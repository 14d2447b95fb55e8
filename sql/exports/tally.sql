-- Gives the temporary table tally: the chosen matches at each place of genome $genome, and of each maxmer if asked.
-- Occurrences that pair alike are multiplied out and never listed, since ems can number 10^12.
CREATE OR REPLACE TEMP TABLE tally AS
WITH chosen AS NOT MATERIALIZED (
    SELECT *, class = 'nested local'::occurrence_class AS is_nested,
           class = 'unique super'::occurrence_class AS is_unique
    FROM occurrence
    WHERE is_paired AND length BETWEEN $shortest AND $longest
      AND (list_max($categories) > 4 OR class <> 'nested local'::occurrence_class)
      AND if(genome = 1, in_regions($regions1, sequence_id, start, start + length),
                         in_regions($regions2, sequence_id, start, start + length))
), other AS (
    SELECT maxmer_id, strand, is_nested, is_unique, left_letter, right_letter, count(*) AS occurrences
    FROM chosen
    WHERE genome <> $genome
    GROUP BY ALL
)
SELECT place(own.sequence_id, $by_strand AND own.strand <> other.strand, own.start) AS place,
       if($by_maxmer, own.maxmer_id, NULL) AS maxmer_id,
       min(own.start) AS first_start, max(own.start) AS last_start, sum(other.occurrences) AS matches
FROM chosen AS own JOIN other USING (maxmer_id)
WHERE own.genome = $genome
  AND coalesce(own.left_letter <> other.left_letter, true)
  AND coalesce(own.right_letter <> other.right_letter, true)
  AND list_contains($categories, CASE
      WHEN own.class >= 'non-nested local'::occurrence_class THEN 4 + own.is_nested::INTEGER + other.is_nested::INTEGER
      ELSE 3 - own.is_unique::INTEGER - other.is_unique::INTEGER
  END)
GROUP BY ALL;
