-- Takes anchor and proposed_copy. Gives member: the co-orthologs of each gene that has more than one.
-- A copy made since the genomes parted is about as like its sibling as the sibling is like its ortholog, or more.
CREATE OR REPLACE TEMP TABLE member AS
WITH daughter AS (
    FROM proposed_copy
    WHERE to_sibling > 0 AND to_sibling >= if(has_proteins, $protein_share, $word_share) * sibling_to_ortholog
    QUALIFY rank() OVER (PARTITION BY copy_key ORDER BY has_proteins DESC, to_sibling DESC) = 1
), listed AS (
    SELECT ortholog_key, sibling_key AS gene_key, is_called FROM anchor
    UNION
    SELECT ortholog_key, copy_key, false FROM daughter
)
FROM listed QUALIFY count(*) OVER (PARTITION BY ortholog_key) > 1;
