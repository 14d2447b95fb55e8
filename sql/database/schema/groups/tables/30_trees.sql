-- The species tree, and the gene trees that are reconciled with it.
CREATE TABLE species_node (
    node_key INTEGER NOT NULL,
    node VARCHAR NOT NULL,
    parent VARCHAR,
    genome VARCHAR,
    length DOUBLE,
    support DOUBLE,
    depth INTEGER NOT NULL,
    first_leaf INTEGER NOT NULL,
    end_leaf INTEGER NOT NULL
);
COMMENT ON TABLE species_node IS 'The rooted, binary species tree. A node also stands for the branch above it';
COMMENT ON COLUMN species_node.node_key IS 'Its number in preorder, from 0: a node, all below its first child, and the rest';
COMMENT ON COLUMN species_node.node IS 'The name of its genome, or else N0 for the root and N1, N2 and so on in preorder, with _ added if a genome has that name';
COMMENT ON COLUMN species_node.parent IS 'NULL at the root';
COMMENT ON COLUMN species_node.genome IS 'NULL at an inner node';
COMMENT ON COLUMN species_node.length IS 'Of the branch above, in substitutions per site; NULL if unknown';
COMMENT ON COLUMN species_node.support IS 'Of the branch above, from 0 to 1; NULL at leaves, at the root, and if unknown';
COMMENT ON COLUMN species_node.depth IS 'The branches between it and the root';
COMMENT ON COLUMN species_node.first_leaf IS 'The first of the leaves below it, which are numbered from 0 in preorder';
COMMENT ON COLUMN species_node.end_leaf IS 'One more than the last';

CREATE TABLE gene_tree_node (
    orthogroup VARCHAR NOT NULL,
    node INTEGER NOT NULL,
    parent INTEGER,
    event VARCHAR NOT NULL,
    species_node VARCHAR NOT NULL,
    role VARCHAR,
    length FLOAT,
    first_leaf INTEGER NOT NULL,
    split_leaf INTEGER,
    end_leaf INTEGER NOT NULL,
    top_depth INTEGER NOT NULL
);
COMMENT ON TABLE gene_tree_node IS 'The rooted, binary tree of each orthogroup. Losses have no nodes';
COMMENT ON COLUMN gene_tree_node.orthogroup IS 'Its tree';
COMMENT ON COLUMN gene_tree_node.node IS 'Its number in that tree, in preorder from 0. The files write an inner node as n0, n1 and so on';
COMMENT ON COLUMN gene_tree_node.parent IS 'NULL at the root';
COMMENT ON COLUMN gene_tree_node.event IS 'speciation, duplication, or gene for a leaf';
COMMENT ON COLUMN gene_tree_node.species_node IS 'Where it lies in the species tree. A duplication lies on the branch above';
COMMENT ON COLUMN gene_tree_node.role IS 'For the child of a duplication: lineal if its neighbours show that it stayed in place, collateral, or undecided; else NULL';
COMMENT ON COLUMN gene_tree_node.length IS 'Of the branch above, in substitutions per site; NULL at the root';
COMMENT ON COLUMN gene_tree_node.first_leaf IS 'The first of the genes below it, as in gene.leaf';
COMMENT ON COLUMN gene_tree_node.split_leaf IS 'The first of those below its second child; NULL at a leaf';
COMMENT ON COLUMN gene_tree_node.end_leaf IS 'One more than the last';
COMMENT ON COLUMN gene_tree_node.top_depth IS 'The depth in the species tree from which on its genes are a hierarchical group: 0 for a root, that of its parent after a duplication, and one more after a speciation';
