-- Gives asked_gene: the genes that have no ortholog, since no speciation lies above them.
CREATE OR REPLACE TEMP TABLE asked_gene AS SELECT gene_key FROM gene ANTI JOIN gene_speciation USING (gene_key);
