-- Takes new_genome and new_gene, which share `place`. In them an empty text and a number below 0 stand for none.
-- Fills genome_set, genome, gene, protein, unassigned_gene and orthogroup.
INSERT INTO genome_set VALUES (
    $format_version, $tool_version, $created_at, $folder, nullif($biotypes, ''), $genetic_code,
    nullif($species_tree_path, ''), $rooted_by, $markers, $next_orthogroup, $next_lineal_group
);

INSERT INTO genome
SELECT name, path, nullif(genes_path, ''), file_sha256, nullif(genes_sha256, ''), content_sha256, has_dna,
       nullif(lifted_from, '')
FROM new_genome ORDER BY name;

INSERT INTO gene
WITH same_genome AS (
    SELECT gene_key, lag(leaf) OVER copies AS previous_leaf, lead(leaf) OVER copies AS next_leaf
    FROM new_gene WINDOW copies AS (PARTITION BY place, orthogroup ORDER BY leaf)
)
SELECT gene_key, new_genome.name::VARCHAR AS genome, gene_id, if(leaf >= 0, printf('OG%07d', orthogroup), NULL),
       nullif(lineal_group, -1), is_fused, nullif(new_gene.name::VARCHAR, ''),
       nullif(description::VARCHAR, ''), nullif(chrom::VARCHAR, '') AS placed_on, if(placed_on IS NULL, NULL, start),
       if(placed_on IS NULL, NULL, "end"), CASE strand WHEN 1 THEN '+' WHEN -1 THEN '-' END, length,
       nullif(new_gene.protein_id::VARCHAR, ''), nullif(family, -1), nullif(leaf, -1), previous_leaf, next_leaf,
       nullif(latest_copy, -1), nullif(latest_collateral, -1), status::VARCHAR, nullif(cause::VARCHAR, ''), NULL
FROM new_gene JOIN new_genome USING (place) JOIN same_genome USING (gene_key)
ORDER BY gene_key;

INSERT INTO protein SELECT gene_key, letters FROM new_gene;

INSERT INTO unassigned_gene (gene_key, label, nearest_homolog_key)
SELECT gene_key, printf('OG%07d', orthogroup), nullif(nearest_homolog, -1) FROM new_gene WHERE leaf < 0 ORDER BY gene_key;

-- The step pangenome/describe_groups completes these rows, once the statuses of the genes are known.
INSERT INTO orthogroup (orthogroup, genes, genomes, lineal_groups, is_core, is_single_copy)
SELECT orthogroup, count(*), count(DISTINCT genome), count(DISTINCT lineal_group), false, false
FROM gene WHERE orthogroup IS NOT NULL GROUP BY orthogroup ORDER BY orthogroup;
