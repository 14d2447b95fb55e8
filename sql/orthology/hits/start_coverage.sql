-- Gives best_pair: the RBHs and the called pairs, seen from both genes; the empty table covered; and the
-- number of matched regions.
CREATE OR REPLACE TEMP TABLE best_pair AS
SELECT row_number() OVER () AS number, *
FROM (SELECT unnest([gene_key1, gene_key2]) AS gene_key, unnest([gene_key2, gene_key1]) AS other_key
      FROM (SELECT gene_key1, gene_key2 FROM hit WHERE score >= greatest(rival1, rival2)
            UNION SELECT gene_key1, gene_key2 FROM candidate WHERE is_called));

CREATE OR REPLACE TEMP TABLE covered (gene_key INTEGER, other_key INTEGER, bases BIGINT);

SELECT count(*) FROM matched_region;
