-- Takes clade_link. One round of average linkage within each genome: two clades merge if each is the other's nearest.
-- A clade is closed, and keeps its nearest, once that lies in the other genome for good or is closed itself.
-- Gives clade_fate, updates clade and clade_link, and gives the number of links left, or 0 if nothing moved.
CREATE OR REPLACE TEMP TABLE clade_fate AS
WITH nearest AS MATERIALIZED (
    SELECT clade, arg_max(other, (summed_score / gene_pairs, genome_of(clade) = genome_of(other), -other)) AS other
    FROM clade_link
    GROUP BY clade
), settled AS MATERIALIZED (
    SELECT own.clade, own.other,
           if(genome_of(own.clade) = genome_of(own.other) AND back.other NOT NULL, least(own.clade, own.other), NULL)
               AS merged
    FROM nearest AS own LEFT JOIN nearest AS back ON back.clade = own.other
    WHERE coalesce(back.other = own.clade, true)
)
FROM settled
UNION
-- n near copies could take n rounds. So in the end, the clades that are nearest to a merging one go with it.
SELECT own.clade, own.other, merged
FROM nearest AS own JOIN settled ON settled.clade = own.other
WHERE $round > $exact_linkage_rounds AND merged NOT NULL AND genome_of(own.clade) = genome_of(own.other);

UPDATE clade SET clade = coalesce(merged, clade.clade), nearest = if(merged IS NULL, other, NULL)
FROM clade_fate
WHERE clade_fate.clade = clade.clade;

CREATE OR REPLACE TEMP TABLE clade_link AS
WITH renamed AS (
    SELECT coalesce(own.merged, clade_link.clade) AS one, coalesce(far.merged, clade_link.other) AS two,
           summed_score, gene_pairs
    FROM clade_link
    LEFT JOIN clade_fate AS own ON own.clade = clade_link.clade
    LEFT JOIN clade_fate AS far ON far.clade = clade_link.other
    WHERE own.clade IS NULL OR own.merged NOT NULL
)
SELECT one AS clade, two AS other, sum(summed_score)::BIGINT AS summed_score, sum(gene_pairs)::BIGINT AS gene_pairs
FROM renamed
WHERE one <> two
GROUP BY ALL;

SELECT if(EXISTS (FROM clade_fate), count(*), 0) FROM clade_link;
