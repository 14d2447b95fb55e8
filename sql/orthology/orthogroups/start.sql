-- Takes given_gene, given_pair and given_link. Gives tip: the genes of all genomes under one numbering; compared: the
-- pairs of genomes, both ways; and link. Gives edge: the calls that are beyond doubt.
CREATE TEMP TABLE tip AS
SELECT gene, genome, gene AS cluster, gene AS lineal, count(*) OVER (PARTITION BY genome, sequence) > 1 AS is_placed
FROM given_gene;

CREATE TEMP TABLE compared AS SELECT unnest([one, two]) AS genome, unnest([two, one]) AS other_genome FROM given_pair;

CREATE TEMP TABLE numbered_link AS
WITH first AS (SELECT genome, min(gene) AS first FROM tip GROUP BY genome)
SELECT if(gene_key % 2 = 0, first1.first, first2.first) + gene_key // 2 AS gene,
       if(other_key % 2 = 0, first1.first, first2.first) + other_key // 2 AS other, kind, likeness, percent, neighbours
FROM given_link JOIN given_pair USING (pair) JOIN first AS first1 ON first1.genome = one JOIN first AS first2 ON first2.genome = two;

CREATE TEMP TABLE fused AS SELECT DISTINCT other AS gene FROM numbered_link WHERE kind = 3;

CREATE TEMP TABLE gene_link AS
SELECT least(gene, other) AS gene, greatest(gene, other) AS other, max(if(kind = 3, 1, kind)) AS kind, max(likeness) AS likeness,
       max(percent) AS percent, max(neighbours) AS neighbours
FROM numbered_link GROUP BY 1, 2;

CREATE TEMP TABLE edge AS
SELECT gene AS node, other FROM gene_link
WHERE kind = 2 AND percent >= $whole_percent AND (neighbours >= 2 OR likeness >= $clear_likeness);

DROP TABLE numbered_link;
