-- Gives the number of nems, and of the occurrences that they pair.
SELECT coalesce(sum(non_nested1 * non_nested2), 0), coalesce(sum(non_nested1 + non_nested2), 0)
FROM maxmer
WHERE non_nested1 > 0 AND non_nested2 > 0;
