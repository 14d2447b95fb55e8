-- Takes representative and new_alignment. Adds a call between two clusters if none of their genomes were compared or are
-- the same, and neither has a better match in a genome of the other.
INSERT INTO gene_link
WITH aligned AS (
    SELECT query, target, (0.267 * plain_score - ln(0.041::DOUBLE * length1 * length2)) / ln(2) AS bits,
           1000 * bits / sqrt(length1 * length2) AS likeness,
           100 * least((end1 - start1) / length1, (end2 - start2) / length2) AS percent
    FROM new_alignment WHERE (0.267 * score - ln(0.041::DOUBLE * length1 * length2)) / ln(2) >= 30
), held AS MATERIALIZED (
    SELECT gene, protein, genomes FROM representative JOIN tip USING (gene) JOIN cluster USING (cluster)
), seen AS MATERIALIZED (
    SELECT own.gene, far.gene AS other, own.genomes, far.genomes AS other_genomes, bits, likeness, percent
    FROM (SELECT unnest([query, target]) AS protein, unnest([target, query]) AS other_protein, bits, likeness, percent FROM aligned
          UNION ALL SELECT DISTINCT protein, protein, 1e6, 2000, 100 FROM held) AS both_ways
    JOIN held AS own USING (protein) JOIN held AS far ON far.protein = other_protein
    WHERE own.gene <> far.gene
), best AS MATERIALIZED (
    SELECT gene, other, any_value(genomes) AS genomes, any_value(other_genomes) AS other_genomes,
           any_value(likeness) AS likeness, any_value(percent) AS percent
    FROM (SELECT *, bits = max(bits) OVER (PARTITION BY gene, genome) AS is_best
          FROM (SELECT *, unnest(other_genomes) AS genome FROM seen))
    GROUP BY gene, other HAVING bool_and(is_best)
), tested AS (
    SELECT gene, other FROM (SELECT *, unnest(genomes) AS genome FROM best) JOIN compared USING (genome)
    WHERE list_contains(other_genomes, other_genome)
)
SELECT gene, other, 2, likeness, percent, 0
FROM best ANTI JOIN tested USING (gene, other) SEMI JOIN (SELECT other AS gene, gene AS other FROM best) AS back USING (gene, other)
WHERE gene < other AND NOT list_has_any(genomes, other_genomes);
