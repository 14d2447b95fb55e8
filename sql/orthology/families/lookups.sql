-- :list_noncoding Gives the proposed copies that must be judged by their bases.
SELECT gene_key, seed_key, ortholog_key FROM proposed_copy WHERE NOT has_proteins ORDER BY ortholog_key, seed_key;
-- :gene_intervals Gives the intervals of the genes $keys, in the order of the sequences.
SELECT gene_key, sequence_id, start, "end" FROM gene WHERE gene_key IN (SELECT unnest($keys)) ORDER BY sequence_id, gene_key;
-- :are_missing Gives whether the calls come from a release that sought no co-orthologs.
SELECT count(*) > 0 FROM co_ortholog WHERE evidence = 'not sought';
