-- Takes displaced_call and homolog. Fills withheld_pair with the calls that are probably paralogs, and takes them out of
-- called_pair. Fills missing_partner with the holes of the genes that are then without a call.
DELETE FROM withheld_pair;
INSERT INTO withheld_pair
WITH suspect AS MATERIALIZED (
    FROM displaced_call WHERE paralog_chance >= $withheld_paralog_chance
), seen AS MATERIALIZED (
    SELECT gene_key1, ortholog_key, rank, score
    FROM homolog
    JOIN suspect ON gene_key1 = in_genome1(gene_key, ortholog_key) AND gene_key2 = in_genome2(gene_key, ortholog_key)
), in_tandem_array AS (
    -- A gene nearby that has no call and all but ties is a young copy. Arrays that expand also move and evolve fast, so
    -- the identity of the syntenic calls is no yardstick for them.
    SELECT gene_key1
    FROM seen AS own
    JOIN homolog AS copy ON copy.ortholog_key = own.ortholog_key
    WHERE copy.gene_key NOT IN (SELECT gene_key FROM called_gene)
      AND abs(copy.rank - own.rank) <= $tandem_distance AND copy.score > $tied_runner_up * own.score
)
SELECT gene_key1, gene_key2, round(paralog_chance, 4)
FROM suspect
ANTI JOIN in_tandem_array USING (gene_key1)
ORDER BY gene_key1;

DELETE FROM called_pair WHERE gene_key1 IN (SELECT gene_key1 FROM withheld_pair);

DELETE FROM missing_partner;
INSERT INTO missing_partner
FROM hole
WHERE gene_key NOT IN (SELECT unnest([gene_key1, gene_key2]) FROM called_pair)
ORDER BY gene_key;
