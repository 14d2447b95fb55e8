-- Takes anchor, overlapping and proposed_copy. Gives member: the co-orthologs of each gene that has more than one.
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
FROM listed
ANTI JOIN (
    -- Of genes that tie only because they overlap, one stays.
    SELECT own.ortholog_key, own.gene_key
    FROM listed AS own
    JOIN overlapping USING (gene_key)
    JOIN listed AS other ON other.ortholog_key = own.ortholog_key AND other.gene_key = other_key
    WHERE (other.is_called, other.gene_key) > (own.is_called, own.gene_key)
) USING (ortholog_key, gene_key)
QUALIFY count(*) OVER (PARTITION BY ortholog_key) > 1;
