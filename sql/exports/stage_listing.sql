-- Gives the temporary table listed: the occurrences of supplement S1.2 if $nested, or else of S1.1, with
-- their positions from 1 in the sequences of a genome joined by one separator; and the count of maxmers.
CREATE OR REPLACE TEMP TABLE listed AS
WITH joined AS (
    SELECT sequence_id, sum(length + 1) OVER (PARTITION BY genome ORDER BY sequence_id) - length - 1 AS before,
           sum(length + 1) OVER (PARTITION BY genome) - 1 AS total
    FROM sequence
)
SELECT maxmer_id, genome, sequence_id, start, length, strand, class,
       if(strand = '+', before + start + 1, -(total - before - start - length + 1))::BIGINT AS position
FROM occurrence JOIN joined USING (sequence_id)
WHERE length BETWEEN $shortest AND $longest
  AND ($nested OR class <> 'nested local'::occurrence_class)
  AND (NOT $only_tallied OR maxmer_id IN (SELECT maxmer_id FROM tally));

SELECT count(DISTINCT maxmer_id) FROM listed;
