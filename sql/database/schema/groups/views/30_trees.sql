-- What follows from the trees. A filter on a node or a genome reaches the tables, so no view need be computed whole.
CREATE OR REPLACE VIEW species_ancestor AS
WITH below AS (
    -- A clade of n leaves has 2n - 1 nodes, which follow one another in preorder.
    SELECT node AS ancestor, depth, unnest(range(node_key, node_key + 2 * (end_leaf - first_leaf) - 1)) AS node_key
    FROM species_node
)
SELECT species_node.node, ancestor, below.depth FROM below JOIN species_node USING (node_key);
COMMENT ON VIEW species_ancestor IS 'Each node of the species tree with itself, and with each node above it';
COMMENT ON COLUMN species_ancestor.node IS 'A node or a genome';
COMMENT ON COLUMN species_ancestor.ancestor IS 'A node whose clade holds it';
COMMENT ON COLUMN species_ancestor.depth IS 'Of the ancestor';

CREATE OR REPLACE VIEW ancestral_gene AS
SELECT ancestor AS node,
       printf('%s.HOG%07d', ancestor, row_number() OVER (PARTITION BY ancestor ORDER BY orthogroup, tree.node) - 1) AS hog,
       orthogroup, tree.node AS gene_tree_node, first_leaf, end_leaf
FROM gene_tree_node AS tree
JOIN species_ancestor ON species_ancestor.node = tree.species_node AND depth >= top_depth
-- At the node below a duplication, its children are groups in its place.
WHERE event <> 'duplication' OR ancestor <> tree.species_node;
COMMENT ON VIEW ancestral_gene IS 'A row for each hierarchical group. An orthogroup that was gained later is also one group at each node above its gain';
COMMENT ON COLUMN ancestral_gene.node IS 'The node of the species tree';
COMMENT ON COLUMN ancestral_gene.hog IS 'The id of the group, such as N1.HOG0000012. It may change from run to run';
COMMENT ON COLUMN ancestral_gene.orthogroup IS 'The orthogroup that it lies within';
COMMENT ON COLUMN ancestral_gene.gene_tree_node IS 'The node of that tree whose genes it holds';
COMMENT ON COLUMN ancestral_gene.first_leaf IS 'The first of those genes, as in gene.leaf';
COMMENT ON COLUMN ancestral_gene.end_leaf IS 'One more than the last';

CREATE OR REPLACE VIEW hierarchical_group AS
SELECT node, hog, gene.orthogroup, genome, gene_id AS gene, gene_key
FROM (SELECT node, hog, unnest(range(first_leaf, end_leaf)) AS leaf FROM ancestral_gene) AS member
JOIN gene USING (leaf);
COMMENT ON VIEW hierarchical_group IS 'The genes that descend from one gene of each node of the species tree. The groups of the root are the orthogroups';
COMMENT ON COLUMN hierarchical_group.node IS 'The node of the species tree';
COMMENT ON COLUMN hierarchical_group.hog IS 'The group, as in ancestral_gene';
COMMENT ON COLUMN hierarchical_group.orthogroup IS 'The orthogroup that it lies within';
COMMENT ON COLUMN hierarchical_group.genome IS 'The genome of a member';
COMMENT ON COLUMN hierarchical_group.gene IS 'Its id';
COMMENT ON COLUMN hierarchical_group.gene_key IS 'Its key in the table gene';

CREATE OR REPLACE VIEW branch_event AS
WITH further_piece AS (
    SELECT orthogroup, leaf FROM gene WHERE coalesce(piece_of, gene_key) IN (SELECT piece_of FROM gene)
    QUALIFY row_number() OVER (PARTITION BY orthogroup, coalesce(piece_of, gene_key) ORDER BY piece_of NULLS FIRST, gene_key) > 1
), idle AS (
    -- The pieces of one gene count once. So a further piece is no gene, and a node with only such on one side is no event.
    SELECT tree.orthogroup, node, true AS is_idle
    FROM gene_tree_node AS tree JOIN further_piece ON further_piece.orthogroup = tree.orthogroup AND leaf >= first_leaf AND leaf < end_leaf
    GROUP BY tree.orthogroup, node, first_leaf, split_leaf, end_leaf
    HAVING split_leaf IS NULL OR count(*) FILTER (leaf < split_leaf) = split_leaf - first_leaf
        OR count(*) FILTER (leaf >= split_leaf) = end_leaf - split_leaf
), placed AS (
    SELECT species_node AS node, count(*) FILTER (event = 'gene' AND is_idle IS NULL) AS genes,
           count(*) FILTER (event = 'speciation' AND is_idle IS NULL) AS speciations,
           count(*) FILTER (event = 'duplication' AND is_idle IS NULL) AS duplications, count(*) FILTER (parent IS NULL) AS gains
    FROM gene_tree_node LEFT JOIN idle USING (orthogroup, node) GROUP BY species_node
), counted AS (
    -- Each inner node of a gene tree adds a lineage. So those that enter a clade from above are its genes,
    -- less the speciations, duplications and gains within it.
    SELECT node_key, node, parent, coalesce(duplications, 0) AS duplications, coalesce(gains, 0) AS gains,
           sum(coalesce(genes - speciations - placed.duplications - placed.gains, 0)) OVER (
               ORDER BY node_key ROWS BETWEEN CURRENT ROW AND 2 * (end_leaf - first_leaf - 1) FOLLOWING
           )::BIGINT AS inherited
    FROM species_node LEFT JOIN placed USING (node)
), branch AS (
    SELECT *, inherited + gains + duplications AS genes FROM counted
)
SELECT branch.node, branch.parent, branch.duplications, branch.gains,
       coalesce(above.genes - branch.inherited, 0) AS losses, branch.genes
FROM branch LEFT JOIN branch AS above ON above.node = branch.parent
ORDER BY branch.node_key;
COMMENT ON VIEW branch_event IS 'What happened to the orthogroups on each branch of the species tree. Unassigned genes do not count';
COMMENT ON COLUMN branch_event.node IS 'The node below the branch';
COMMENT ON COLUMN branch_event.parent IS 'The node above it; NULL for the root';
COMMENT ON COLUMN branch_event.duplications IS 'Nodes of gene trees that are duplications on it, but not those that only part the pieces of one gene';
COMMENT ON COLUMN branch_event.gains IS 'Orthogroups whose trees begin on it. Those of the root are all that the last common ancestor had';
COMMENT ON COLUMN branch_event.losses IS 'Genes of the parent that have no descendant in this clade';
COMMENT ON COLUMN branch_event.genes IS 'Genes at the node: those of the parent, with the duplications and gains, less the losses';

CREATE OR REPLACE VIEW gene_speciation AS
SELECT genome, gene_id AS gene, gene_key, gene.name, gene.orthogroup, lineal_group, tree.node AS speciation,
       leaf >= split_leaf AS is_second, coalesce(latest_collateral > tree.node, false) AS is_collateral,
       coalesce(previous_leaf >= first_leaf OR next_leaf < end_leaf, false) AS has_in_paralog
FROM gene
JOIN species_ancestor ON species_ancestor.node = genome
JOIN gene_tree_node AS tree
    ON tree.orthogroup = gene.orthogroup AND tree.species_node = ancestor AND leaf >= first_leaf AND leaf < end_leaf
WHERE event = 'speciation';
COMMENT ON VIEW gene_speciation IS 'Each gene with each speciation above it in its tree, from which the view ortholog_pair is computed';
COMMENT ON COLUMN gene_speciation.genome IS 'The genome';
COMMENT ON COLUMN gene_speciation.gene IS 'The id of the gene';
COMMENT ON COLUMN gene_speciation.gene_key IS 'Its key in the table gene';
COMMENT ON COLUMN gene_speciation.name IS 'Its symbol';
COMMENT ON COLUMN gene_speciation.orthogroup IS 'Its orthogroup';
COMMENT ON COLUMN gene_speciation.lineal_group IS 'Its lineal group, or NULL';
COMMENT ON COLUMN gene_speciation.speciation IS 'The node of the gene tree';
COMMENT ON COLUMN gene_speciation.is_second IS 'Whether the gene lies below the second child of that node';
COMMENT ON COLUMN gene_speciation.is_collateral IS 'Whether it descends from a collateral copy that is younger than the speciation';
COMMENT ON COLUMN gene_speciation.has_in_paralog IS 'Whether its genome has another gene below the speciation';

CREATE OR REPLACE VIEW ortholog_pair AS
SELECT one.genome AS genome1, one.gene AS gene1, two.genome AS genome2, two.gene AS gene2,
       CASE WHEN one.has_in_paralog THEN 'many' ELSE 'one' END
           || CASE WHEN two.has_in_paralog THEN '-to-many' ELSE '-to-one' END AS relation,
       CASE WHEN one.lineal_group = two.lineal_group THEN true WHEN one.is_collateral OR two.is_collateral THEN false END
           AS is_lineal,
       one.name AS name1, two.name AS name2, one.orthogroup, one.gene_key AS gene_key1, two.gene_key AS gene_key2
FROM gene_speciation AS one
JOIN gene_speciation AS two
    ON two.orthogroup = one.orthogroup AND two.speciation = one.speciation AND two.is_second = (NOT one.is_second);
COMMENT ON VIEW ortholog_pair IS 'Every two genes that a speciation parted, in both orders. They share a hierarchical group at the last common ancestor of their genomes';
COMMENT ON COLUMN ortholog_pair.genome1 IS 'One genome';
COMMENT ON COLUMN ortholog_pair.gene1 IS 'The id of its gene';
COMMENT ON COLUMN ortholog_pair.genome2 IS 'Another genome';
COMMENT ON COLUMN ortholog_pair.gene2 IS 'The id of its gene';
COMMENT ON COLUMN ortholog_pair.relation IS 'one-to-one, one-to-many (several in genome 2), many-to-one or many-to-many';
COMMENT ON COLUMN ortholog_pair.is_lineal IS 'True within a lineal group. Else false if either gene descends from a collateral copy made since the speciation, and NULL if only undecided duplications part them';
COMMENT ON COLUMN ortholog_pair.name1 IS 'Symbol of gene 1';
COMMENT ON COLUMN ortholog_pair.name2 IS 'Symbol of gene 2';
COMMENT ON COLUMN ortholog_pair.orthogroup IS 'That of both';
COMMENT ON COLUMN ortholog_pair.gene_key1 IS 'Key of gene 1 in the table gene';
COMMENT ON COLUMN ortholog_pair.gene_key2 IS 'Key of gene 2 in the table gene';
