-- Gives asked_gene: the genes that have no ortholog, since no speciation lies above them.
-- In preorder, a leaf lies below a speciation if the leaves of an earlier one reach past it.
CREATE OR REPLACE TEMP TABLE asked_gene AS
WITH below_speciation AS (
    SELECT first_leaf AS leaf FROM gene_tree_node
    QUALIFY event = 'gene'
        AND max(if(event = 'speciation', end_leaf, 0)) OVER (PARTITION BY orthogroup ORDER BY node) > first_leaf
)
SELECT gene_key FROM gene ANTI JOIN below_speciation USING (leaf);
