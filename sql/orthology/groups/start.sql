-- Takes pair_call(genome1, rank1, gene1, genome2, rank2, gene2) for all pairs of genomes.
-- Gives called_node: each gene with a number; and edge: each call, in both directions.
CREATE OR REPLACE TEMP TABLE called_node AS
SELECT genome, rank, gene, row_number() OVER (ORDER BY genome, rank) AS node
FROM (SELECT genome1 AS genome, rank1 AS rank, gene1 AS gene FROM pair_call
      UNION SELECT genome2, rank2, gene2 FROM pair_call);

CREATE OR REPLACE TEMP TABLE edge AS
SELECT DISTINCT unnest([one.node, two.node]) AS node, unnest([two.node, one.node]) AS other
FROM pair_call
JOIN called_node AS one ON one.genome = genome1 AND one.rank = rank1
JOIN called_node AS two ON two.genome = genome2 AND two.rank = rank2;
