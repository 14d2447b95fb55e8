-- Takes asked_gene. Gives the groups of each, the genomes with an ortholog, its latest duplication, a reason, and its status.
WITH asked AS MATERIALIZED (
    FROM gene SEMI JOIN asked_gene USING (gene_key)
), ortholog AS (
    -- The genes on the other side of each speciation above it.
    SELECT gene_key,
           unnest(if(leaf < split_leaf, range(split_leaf, end_leaf), range(first_leaf, split_leaf))) AS other_leaf
    FROM asked JOIN gene_tree_node AS tree ON tree.orthogroup = asked.orthogroup AND leaf >= first_leaf AND leaf < end_leaf
    WHERE event = 'speciation'
), counted AS (
    SELECT ortholog.gene_key, count(DISTINCT genome) AS genomes FROM ortholog JOIN gene ON leaf = other_leaf GROUP BY ALL
)
SELECT asked.genome, asked.gene_id AS gene, asked.name,
       CASE WHEN asked.orthogroup IS NULL AND nearest.gene_key IS NULL THEN 'no homolog'
            WHEN asked.orthogroup IS NULL AND asked.is_fused THEN 'its model joins genes that are apart in other genomes'
            WHEN asked.orthogroup IS NULL THEN 'only paralogs older than the root'
            WHEN counted.genomes IS NULL AND orthogroup.genomes = 1 THEN 'only its own genome has the orthogroup'
            WHEN counted.genomes IS NULL THEN 'the other genomes have only its paralogs'
            ELSE 'has orthologs' END AS reason,
       asked.orthogroup, asked.lineal_group, coalesce(counted.genomes, 0) AS genomes_with_ortholog,
       duplication.species_node AS duplicated_on, copy.role, nearest.genome AS nearest_genome,
       nearest.gene_id AS nearest_homolog, nearest.orthogroup AS nearest_orthogroup,
       asked.status, asked.cause, longest.gene_id AS piece_of
FROM asked
LEFT JOIN counted USING (gene_key)
LEFT JOIN unassigned_gene USING (gene_key)
LEFT JOIN orthogroup ON orthogroup.orthogroup = asked.orthogroup
LEFT JOIN gene_tree_node AS copy ON copy.orthogroup = asked.orthogroup AND copy.node = asked.latest_copy
LEFT JOIN gene_tree_node AS duplication ON duplication.orthogroup = asked.orthogroup AND duplication.node = copy.parent
LEFT JOIN gene AS nearest ON nearest.gene_key = nearest_homolog_key
LEFT JOIN gene AS longest ON longest.gene_key = asked.piece_of
ORDER BY asked.genome, asked.chrom, asked.start, asked.gene_id, asked.gene_key;
