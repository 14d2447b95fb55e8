-- Takes representative and new_alignment. Adds a call between two clusters if none of their genomes were compared or are
-- the same, and neither has a better match in a genome of the other. Identical copies within a genome cannot be told apart
-- here, so they are only co-orthologs, and each is paired with the first of the other's.
INSERT INTO gene_link
WITH aligned AS (
    SELECT query, target, (0.267 * plain_score - ln(0.041::DOUBLE * length1 * length2)) / ln(2) AS bits,
           1000 * bits / sqrt(length1 * length2) AS likeness,
           100 * least((end1 - start1) / length1, (end2 - start2) / length2) AS percent
    FROM new_alignment WHERE (0.267 * score - ln(0.041::DOUBLE * length1 * length2)) / ln(2) >= 30
), held AS MATERIALIZED (
    SELECT gene, protein, genomes, gene = min(gene) OVER copies AS is_first, count(*) OVER copies = 1 AS is_sole
    FROM representative JOIN tip USING (gene) JOIN cluster USING (cluster)
    WINDOW copies AS (PARTITION BY protein, genome)
), to_first AS MATERIALIZED (
    SELECT own.gene, far.gene AS other, own.genomes, far.genomes AS other_genomes, bits, likeness, percent,
           if(own.is_sole AND far.is_sole, 2, 1) AS kind, own.is_first
    FROM (SELECT unnest([query, target]) AS protein, unnest([target, query]) AS other_protein, bits, likeness, percent FROM aligned
          UNION ALL SELECT DISTINCT protein, protein, 1e6, 2000, 100 FROM held) AS both_ways
    JOIN held AS own USING (protein) JOIN (FROM held WHERE is_first) AS far ON far.protein = other_protein
    WHERE own.gene <> far.gene
), seen AS (
    FROM to_first
    UNION ALL SELECT other, gene, other_genomes, genomes, bits, likeness, percent, kind, true FROM to_first WHERE NOT is_first
), best AS MATERIALIZED (
    SELECT gene, other, any_value(genomes) AS genomes, any_value(other_genomes) AS other_genomes,
           any_value(kind) AS kind, any_value(likeness) AS likeness, any_value(percent) AS percent
    FROM (SELECT *, bits = max(bits) OVER (PARTITION BY gene, genome) AS is_best
          FROM (SELECT *, unnest(other_genomes) AS genome FROM seen))
    GROUP BY gene, other HAVING bool_and(is_best)
), tested AS (
    SELECT gene, other FROM (SELECT *, unnest(genomes) AS genome FROM best) JOIN compared USING (genome)
    WHERE list_contains(other_genomes, other_genome)
)
SELECT gene, other, kind, likeness, percent, 0
FROM best ANTI JOIN tested USING (gene, other) SEMI JOIN (SELECT other AS gene, gene AS other FROM best) AS back USING (gene, other)
WHERE gene < other AND NOT list_has_any(genomes, other_genomes);
