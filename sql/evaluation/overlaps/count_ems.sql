-- Takes context_partners. Gives the row of the ems, each of which is embedded by definition.
SELECT 'em' AS kind, 'embedded' AS overlap, coalesce(sum(occurrences * ems), 0)::BIGINT AS matches,
       coalesce(sum(occurrences * ems * length), 0)::BIGINT AS bases,
       if(sum(ems) > 0, 1, NULL)::DOUBLE AS share
FROM context_partners
WHERE genome = 1;
