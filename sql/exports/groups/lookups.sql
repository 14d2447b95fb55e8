-- :inner_nodes Gives the inner nodes of the species tree, those of the largest clades first.
SELECT node FROM species_node WHERE genome IS NULL ORDER BY end_leaf - first_leaf DESC, node_key;
-- :labels Gives the symbol and the description of each row of the matrix.
SELECT orthogroup, name, description FROM orthogroup
UNION ALL SELECT label, symbol, description FROM unassigned_gene JOIN gene USING (gene_key) WHERE frequency_class IS NOT NULL ORDER BY 1;
-- :species_nodes Gives the nodes of the species tree in preorder.
SELECT node, coalesce(length, 'NaN'), end_leaf - first_leaf FROM species_node ORDER BY node_key;
-- :unit_sizes Gives each group of exported_gene, with its residues and its genes.
SELECT unit, sum(length), count(*) FROM exported_gene JOIN gene USING (gene_key) GROUP BY unit ORDER BY unit;
-- :chosen_labels Gives the symbol and the description of each chosen group, as one text.
SELECT orthogroup, concat_ws(' ', name, description) FROM chosen_group;
-- :without_dna Gives the genomes that have no coding sequences.
SELECT genome FROM genome WHERE NOT has_dna ORDER BY genome;
