-- Takes displaced_call. Fills withheld_pair with the calls that are probably paralogs, and takes them out of called_pair.
-- Fills missing_partner with the holes of the genes that are then without a call.
DELETE FROM withheld_pair;
INSERT INTO withheld_pair
SELECT gene_key1, gene_key2, round(paralog_chance, 4)
FROM displaced_call
WHERE paralog_chance >= $withheld_paralog_chance
ORDER BY gene_key1;

DELETE FROM called_pair WHERE gene_key1 IN (SELECT gene_key1 FROM withheld_pair);

DELETE FROM missing_partner;
INSERT INTO missing_partner
FROM hole
WHERE gene_key NOT IN (SELECT unnest([gene_key1, gene_key2]) FROM called_pair)
ORDER BY gene_key;
