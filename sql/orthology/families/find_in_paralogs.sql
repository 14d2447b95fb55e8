-- Takes clade and seed_ortholog. Gives in_paralog: the genes of each clade that was born after the genomes parted, with
-- their ortholog. Such a clade has nothing nearer to it than the ortholog of one of its genes.
CREATE OR REPLACE TEMP TABLE in_paralog AS
WITH clustered AS MATERIALIZED (
    -- Identical genes beyond the listed ones go with the first, unless neighbours gave them a call of their own.
    SELECT own.gene_key, clade, nearest
    FROM gene_protein AS own
    JOIN gene_protein AS listed
      ON listed.protein = own.protein AND listed.genome = own.genome
     AND listed.copy_number = if(own.copy_number <= $listed_copies, own.copy_number, 1)
    JOIN clade ON clade.gene_key = listed.gene_key
    WHERE own.copy_number <= $listed_copies OR own.gene_key NOT IN (SELECT gene_key FROM called_gene WHERE neighbours > 0)
), young_clade AS (
    SELECT own.clade, arg_max(ortholog_key, (is_called, neighbours, -seed_key, -ortholog_key)) AS ortholog_key
    FROM seed_ortholog
    JOIN clustered AS own ON own.gene_key = seed_key
    LEFT JOIN clustered AS other ON other.gene_key = ortholog_key
    WHERE own.nearest = coalesce(other.clade, ortholog_key)
    GROUP BY ALL
)
SELECT gene_key, ortholog_key FROM clustered JOIN young_clade USING (clade);
