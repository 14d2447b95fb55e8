-- One round of average linkage within each genome. Two clades merge if each is the other's nearest. A clade is closed,
-- and keeps its nearest, once that lies in the other genome for good or is closed itself. Gives the links left.
CREATE OR REPLACE TEMP TABLE clade_fate AS
WITH nearest AS MATERIALIZED (
    SELECT clade, arg_max(other, (total / pairs, (clade + other) % 2 = 0, -other)) AS other FROM clade_link GROUP BY clade
)
SELECT own.clade, own.other, (own.clade + own.other) % 2 = 0 AND back.other NOT NULL AS merges
FROM nearest AS own LEFT JOIN nearest AS back ON back.clade = own.other
WHERE coalesce(back.other = own.clade, true);

UPDATE clade SET clade = if(merges, least(clade.clade, other), clade.clade), nearest = if(merges, NULL, other)
FROM clade_fate WHERE clade_fate.clade = clade.clade;

CREATE OR REPLACE TEMP TABLE clade_link AS
SELECT least(clade_link.clade, own.other) AS clade, least(clade_link.other, far.other) AS other,
       sum(total)::BIGINT AS total, sum(pairs)::BIGINT AS pairs
FROM clade_link
LEFT JOIN clade_fate AS own USING (clade)
LEFT JOIN (FROM clade_fate WHERE merges) AS far ON far.clade = clade_link.other
WHERE own.merges IS NOT false AND clade_link.other IS DISTINCT FROM own.other
GROUP BY ALL;

SELECT if(EXISTS (FROM clade_fate), count(*), 0) FROM clade_link;
