-- :count_ems Takes context_partners. Gives the row of the ems, each of which is embedded by definition.
SELECT 'em' AS kind, 'embedded' AS overlap, coalesce(sum(occurrences * ems), 0)::BIGINT AS matches,
       coalesce(sum(occurrences * ems * length), 0)::BIGINT AS bases,
       if(sum(ems) > 0, 1, NULL)::DOUBLE AS share
FROM context_partners
WHERE genome = 1;
-- :list Takes nem_interval. Gives each nem with its class, in the order of genome 1.
SELECT nem.* EXCLUDE (sequence_id1, sequence_id2), overlap
FROM nem
JOIN nem_interval AS one ON one.sequence_id = sequence_id1 AND one.start = start1
JOIN nem_interval AS two ON two.sequence_id = sequence_id2 AND two.start = start2
JOIN overlap_class ON overlap_class.rank = greatest(one.rank, two.rank)
ORDER BY sequence_id1, start1, sequence_id2, start2, strand;
-- :name_classes Gives overlap_class: the classes of a nem by rank. The last exists only beside ems ($ems).
CREATE OR REPLACE TEMP TABLE overlap_class AS
FROM (VALUES (0, 'none'), (1, 'partial'), (2, 'full'), (3, 'embedding')) AS named(rank, overlap)
WHERE rank < 3 OR $ems;
-- :total_nems Gives the number of nems.
SELECT coalesce(sum(non_nested1::HUGEINT * non_nested2), 0) FROM maxmer;
