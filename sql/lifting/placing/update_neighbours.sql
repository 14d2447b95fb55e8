-- Takes syntenic_locus. Gives each placed locus the number of neighbours that it has there.
UPDATE placed_locus SET neighbours = coalesce(counted.neighbours, 0)
FROM (SELECT locus, syntenic_locus.neighbours FROM placed_locus LEFT JOIN syntenic_locus USING (locus)) AS counted
WHERE counted.locus = placed_locus.locus;
