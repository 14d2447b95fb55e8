-- Gives the rows of ortholog_pair between $genome and each of $others. Unless $with_copies, only those that are
-- lineal or one-to-one. The view would list all speciations above the genes of the others; this goes straight
-- to the genes across each speciation above those of $genome, so it takes time in proportion to its pairs.
WITH one AS MATERIALIZED (
    FROM gene_speciation WHERE genome = $genome
), across AS (
    SELECT one.*, first_leaf, end_leaf,
           unnest(if(is_second, range(first_leaf, split_leaf), range(split_leaf, end_leaf))) AS leaf
    FROM one JOIN gene_tree_node AS tree ON tree.orthogroup = one.orthogroup AND tree.node = speciation
), pair AS (
    SELECT across.genome AS genome1, across.gene AS gene1, two.genome AS genome2, two.gene_id AS gene2,
           if(has_in_paralog, 'many', 'one')
           || if(previous_leaf >= first_leaf OR next_leaf < end_leaf, '-to-many', '-to-one') AS relation,
           CASE WHEN across.lineal_group = two.lineal_group THEN true
                WHEN is_collateral OR latest_collateral > speciation THEN false END AS is_lineal,
           across.name AS name1, two.name AS name2, across.orthogroup, across.gene_key AS gene_key1, two.gene_key AS gene_key2
    FROM across JOIN gene AS two USING (leaf)
    WHERE two.genome IN (SELECT unnest($others::VARCHAR[]))
)
SELECT * EXCLUDE (gene_key1, gene_key2) FROM pair
WHERE $with_copies OR is_lineal OR relation = 'one-to-one'
ORDER BY genome2, gene_key1, gene_key2;
