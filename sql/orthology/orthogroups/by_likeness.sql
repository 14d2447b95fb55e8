-- Gives wish, for clusters whose age no neighbours have told: those without positions, and genes that are still alone.
-- Such a cluster joins the larger one that is nearest to it, if they are about as alike as that one's own most distant
-- orthologs. If every genome has both, the duplication is older than all.
CREATE OR REPLACE TEMP TABLE wish AS
WITH undated AS MATERIALIZED (
    SELECT cluster FROM cluster
    WHERE genes = 1 OR (NOT is_placed AND EXISTS (SELECT genome FROM tip GROUP BY genome HAVING NOT bool_or(is_placed)))
), linked AS MATERIALIZED (
    SELECT one, two, avg(likeness) AS likeness FROM cluster_link WHERE one IN (FROM undated) OR two IN (FROM undated) GROUP BY ALL
), nearest AS (
    FROM (SELECT *, unnest([one, two]) AS own, unnest([two, one]) AS other FROM linked) SEMI JOIN undated ON cluster = own
    QUALIFY likeness = max(likeness) OVER (PARTITION BY own)
), depth AS (
    SELECT own.cluster AS other, min(likeness) AS least_likeness
    FROM gene_link JOIN tip AS own USING (gene) JOIN tip AS far ON far.gene = gene_link.other
    WHERE own.cluster = far.cluster AND own.genome <> far.genome AND kind > 0
    GROUP BY ALL
)
SELECT one, two, [likeness] AS strength, [bool_or(own = one AND small.genes = 1), bool_or(own = two AND small.genes = 1)] AS may_follow
FROM nearest JOIN depth USING (other) JOIN cluster AS small ON small.cluster = own JOIN cluster AS large ON large.cluster = other
WHERE (len(small.genomes), small.genes) <= (len(large.genomes), large.genes) AND likeness >= $duplicate_share * least_likeness
  AND len(list_intersect(small.genomes, large.genomes)) < (SELECT count(DISTINCT genome) FROM tip)
GROUP BY one, two, likeness;
