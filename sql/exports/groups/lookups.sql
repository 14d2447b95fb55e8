-- :gene_tree_nodes Gives the nodes of the gene trees in preorder, each leaf with the key of its gene.
SELECT tree.orthogroup, node, event, species_node, tree.length, end_leaf, coalesce(gene_key, -1)
FROM gene_tree_node AS tree LEFT JOIN gene ON leaf = if(event = 'gene', first_leaf, NULL)
ORDER BY tree.orthogroup, node;
-- :genes Gives each gene with the column of its genome, in the order of the tables. A number below 0 stands for none.
SELECT gene_key, dense_rank() OVER (ORDER BY genome) - 1 AS "column", gene_id, coalesce(protein_id, '') AS protein_id,
       coalesce(leaf, -1) AS leaf, coalesce(orthogroup[3:]::INTEGER, -1) AS orthogroup,
       coalesce(label[3:]::INTEGER, -1) AS label, coalesce(lineal_group, -1) AS lineal_group
FROM gene LEFT JOIN unassigned_gene USING (gene_key) ORDER BY genome, gene_id, gene_key;
-- :groups_at Gives the hierarchical groups of $node.
SELECT hog, orthogroup, gene_tree_node, first_leaf, end_leaf FROM ancestral_gene WHERE node = $node ORDER BY hog;
-- :inner_nodes Gives the inner nodes of the species tree, those of the largest clades first.
SELECT node FROM species_node WHERE genome IS NULL ORDER BY end_leaf - first_leaf DESC, node_key;
-- :single_copy Gives the proteins of the single-copy orthogroups.
SELECT orthogroup, genome, gene_id, letters
FROM orthogroup JOIN gene USING (orthogroup) JOIN protein USING (gene_key)
WHERE is_single_copy ORDER BY orthogroup, genome;
-- :species_nodes Gives the nodes of the species tree in preorder.
SELECT node, length, genome IS NOT NULL, end_leaf FROM species_node ORDER BY node_key;
