-- Takes the maxmers from $first to before $stop. Gives those of their occurrences that form nems.
SELECT maxmer_id, sequence_id, start, length, strand = '-'::strand AS is_reverse
FROM occurrence
WHERE maxmer_id >= $first AND maxmer_id < $stop AND is_paired AND class <> 'nested local'::occurrence_class;
