-- Gives wish. A cluster joins the larger one that is nearest to it, if they are about as alike as that one's own most
-- distant orthologs, and either no neighbours have told its age (it has no positions, or is one gene), or it is a close
-- copy that only a minority of that one's genomes have. If every genome has both, the duplication is older than all.
CREATE OR REPLACE TEMP TABLE wish AS
WITH undated AS MATERIALIZED (
    SELECT cluster FROM cluster
    WHERE genes = 1 OR (NOT is_placed AND EXISTS (SELECT genome FROM tip GROUP BY genome HAVING NOT bool_or(is_placed)))
), open AS MATERIALIZED (
    FROM undated UNION SELECT unnest([one, two]) FROM cluster_link WHERE likeness >= $close_likeness
), linked AS MATERIALIZED (
    SELECT one, two, avg(likeness) AS likeness, max(likeness) >= $close_likeness AS is_close
    FROM cluster_link WHERE one IN (FROM open) OR two IN (FROM open) GROUP BY ALL
), nearest AS (
    SELECT *, own IN (FROM undated) AS is_undated
    FROM (SELECT *, unnest([one, two]) AS own, unnest([two, one]) AS other FROM linked) SEMI JOIN open ON cluster = own
    QUALIFY likeness = max(likeness) OVER (PARTITION BY own)
), depth AS (
    SELECT own.cluster AS other, min(likeness) AS least_likeness
    FROM gene_link JOIN tip AS own USING (gene) JOIN tip AS far ON far.gene = gene_link.other
    WHERE own.cluster = far.cluster AND own.genome <> far.genome AND kind > 0
    GROUP BY ALL
), fitting AS (
    SELECT one, two, own, likeness, small.genes = 1 OR NOT is_undated AS may_follow
    FROM nearest JOIN depth USING (other) JOIN cluster AS small ON small.cluster = own JOIN cluster AS large ON large.cluster = other
    WHERE (len(small.genomes), small.genes) <= (len(large.genomes), large.genes)
      AND len(list_intersect(small.genomes, large.genomes)) < (SELECT count(DISTINCT genome) FROM tip)
      AND if(is_undated, likeness >= $duplicate_share * least_likeness,
             is_close AND likeness >= least_likeness AND 2 * len(small.genomes) < len(large.genomes)
             AND list_has_all(large.genomes, small.genomes))
)
SELECT one, two, [likeness] AS strength, [bool_or(own = one AND may_follow), bool_or(own = two AND may_follow)] AS may_follow
FROM fitting GROUP BY one, two, likeness;
