-- One round of average linkage within each genome. Two clades merge if each is the other's nearest. A clade is closed,
-- and keeps its nearest, once that lies in the other genome for good or is closed itself. Gives the links left.
-- If $in_haste, the clades that are nearest to a merging one go with it: n near copies may else take n rounds.
CREATE OR REPLACE TEMP TABLE clade_fate AS
WITH nearest AS MATERIALIZED (
    SELECT clade, arg_max(other, (total / pairs, (clade + other) % 2 = 0, -other)) AS other FROM clade_link GROUP BY clade
), settled AS MATERIALIZED (
    SELECT own.clade, own.other,
           if((own.clade + own.other) % 2 = 0 AND back.other NOT NULL, least(own.clade, own.other), NULL) AS merged
    FROM nearest AS own LEFT JOIN nearest AS back ON back.clade = own.other
    WHERE coalesce(back.other = own.clade, true)
)
FROM settled
UNION
SELECT own.clade, own.other, merged FROM nearest AS own JOIN settled ON settled.clade = own.other
WHERE $in_haste AND merged NOT NULL AND (own.clade + own.other) % 2 = 0;

UPDATE clade SET clade = coalesce(merged, clade.clade), nearest = if(merged IS NULL, other, NULL)
FROM clade_fate WHERE clade_fate.clade = clade.clade;

CREATE OR REPLACE TEMP TABLE clade_link AS
SELECT one AS clade, two AS other, sum(total)::BIGINT AS total, sum(pairs)::BIGINT AS pairs
FROM (SELECT coalesce(own.merged, clade_link.clade) AS one, coalesce(far.merged, clade_link.other) AS two, total, pairs
      FROM clade_link
      LEFT JOIN clade_fate AS own ON own.clade = clade_link.clade
      LEFT JOIN clade_fate AS far ON far.clade = clade_link.other
      WHERE own.clade IS NULL OR own.merged NOT NULL)
WHERE one <> two
GROUP BY ALL;

SELECT if(EXISTS (FROM clade_fate), count(*), 0) FROM clade_link;
