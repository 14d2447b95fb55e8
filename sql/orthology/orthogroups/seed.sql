-- Takes node. Genes that such calls connect start as one cluster, unless two of them are of one genome.
UPDATE tip SET cluster = label
FROM (SELECT node, label FROM component JOIN tip ON gene = node
      QUALIFY count(*) OVER (PARTITION BY label) = count(DISTINCT genome) OVER (PARTITION BY label))
WHERE gene = node;

-- Gives cluster_link: each link between two clusters, from the lower one; and cluster: what each holds.
CREATE TEMP VIEW cluster_link AS
SELECT least(own.cluster, far.cluster) AS one, greatest(own.cluster, far.cluster) AS two,
       if(own.cluster < far.cluster, own.gene, far.gene) AS gene1, if(own.cluster < far.cluster, far.gene, own.gene) AS gene2,
       least(own.genome, far.genome) AS genome1, greatest(own.genome, far.genome) AS genome2,
       if(own.genome = far.genome, 0, kind) AS kind, likeness, percent, neighbours
FROM gene_link JOIN tip AS own USING (gene) JOIN tip AS far ON far.gene = other
WHERE own.cluster <> far.cluster;

CREATE TEMP VIEW cluster AS
SELECT cluster, count(*) AS genes, list(DISTINCT genome) AS genomes, bool_or(is_placed) AS is_placed FROM tip GROUP BY cluster;
