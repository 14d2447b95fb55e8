-- Gives ranges of the sequences of genome 1 that hold about $rows nems each, and the nems in each.
WITH counted AS (
    SELECT sequence_id, sum(non_nested2) AS nems
    FROM occurrence JOIN maxmer USING (maxmer_id)
    WHERE genome = 1 AND is_paired AND class <> 'nested local'::occurrence_class
    GROUP BY sequence_id
), numbered AS (
    SELECT *, (sum(nems) OVER (ORDER BY sequence_id) - nems) // $rows AS batch FROM counted
)
SELECT min(sequence_id), max(sequence_id), sum(nems) FROM numbered GROUP BY batch ORDER BY ALL;
