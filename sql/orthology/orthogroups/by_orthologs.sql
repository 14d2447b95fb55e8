-- Gives wish: the pairs of clusters that orthologs join, with how strongly. If $lineal, only calls count, and a cluster
-- may not get two genes of one genome.
CREATE OR REPLACE TEMP TABLE wish AS
WITH linked AS MATERIALIZED (
    SELECT one, two, max(kind) AS best_kind, least(count(DISTINCT gene1), count(DISTINCT gene2)) AS ends,
           list(DISTINCT (genome1, genome2)) FILTER (kind > $lineal::INTEGER) AS agreeing,
           max(percent) FILTER (kind > 0) AS percent, avg(likeness) FILTER (kind > 0) AS likeness,
           least(max(neighbours) FILTER (kind > 0), 2) AS neighbours
    FROM cluster_link GROUP BY ALL HAVING max(kind) > $lineal::INTEGER
), held AS MATERIALIZED (
    FROM cluster WHERE cluster IN (SELECT unnest([one, two]) FROM linked)
), sided AS MATERIALIZED (
    SELECT linked.*, least(own.genes, far.genes) = 1 AS is_lone, own.genomes AS genomes1, far.genomes AS genomes2,
           NOT list_has_any(own.genomes, far.genomes) AS is_apart
    FROM linked JOIN held AS own ON own.cluster = one JOIN held AS far ON far.cluster = two
    WHERE is_apart OR NOT $lineal
), silent AS (
    -- Two genomes that both have both clusters saw a duplication before they parted, which says nothing of its age.
    SELECT one, two, count(DISTINCT (least(genome, other_genome), greatest(genome, other_genome))) AS pairs
    FROM (SELECT *, unnest(genomes1) AS genome FROM sided) JOIN compared USING (genome)
    WHERE list_contains(genomes2, other_genome) AND NOT (list_contains(genomes2, genome) AND list_contains(genomes1, other_genome))
      AND NOT list_contains(agreeing, (least(genome, other_genome), greatest(genome, other_genome)))
    GROUP BY ALL
)
SELECT one, two, [best_kind, round(len(agreeing) / (len(agreeing) + coalesce(pairs, 0)), 1), neighbours, likeness] AS strength,
       -- A cluster that brings no new genome changes no other's votes.
       [list_has_all(genomes2, genomes1), list_has_all(genomes1, genomes2)] AS may_follow
FROM sided LEFT JOIN silent USING (one, two)
-- A lone gene goes where it fits best. Two families need most of the comparisons, more than one link, and more than a
-- gene that is only partly like them.
WHERE is_lone OR (len(agreeing) >= $least_support * (len(agreeing) + coalesce(pairs, 0))
                  AND (len(agreeing) > 1 OR (pairs IS NULL AND (is_apart OR (SELECT count(*) FROM compared) = 2)))
                  AND (ends > 1 OR percent >= $whole_percent));
