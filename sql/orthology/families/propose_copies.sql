-- Takes homolog, first_seed and fragment. Gives proposed_copy: genes without an ortholog that may be in-paralogs of a
-- seed, since they are like it or like its ortholog; and wanted_pair, the alignments that will tell.
CREATE OR REPLACE TEMP TABLE proposed_copy AS
WITH free AS MATERIALIZED (
    FROM ranked_gene
    WHERE gene_key NOT IN (SELECT seed_key FROM first_seed UNION ALL SELECT gene_key FROM fragment WHERE NOT is_longest)
), like_ortholog AS (
    SELECT gene_key, back.ortholog_key AS seed_key, homolog.ortholog_key
    FROM homolog
    JOIN free USING (gene_key)
    JOIN first_seed AS back ON back.seed_key = homolog.ortholog_key
    WHERE identity NOT NULL OR homolog.nucleotide_bits >= $min_nem_share * back.nucleotide_bits
    QUALIFY row_number() OVER (PARTITION BY gene_key ORDER BY score DESC, homolog.ortholog_key) <= $parents_tried
), seed_protein AS (
    -- Protein and genome are one key: with two, the planner may first join on the genome alone.
    SELECT 2 * protein + genome AS protein_in_genome, min(seed_key) AS seed_key,
           arg_min(ortholog_key, seed_key) AS ortholog_key
    FROM first_seed JOIN gene_protein ON gene_key = seed_key
    GROUP BY ALL
), like_seed AS (
    SELECT gene_key, seed_key, ortholog_key
    FROM free
    JOIN protein_pair USING (protein)
    JOIN seed_protein ON protein_in_genome = 2 * other_protein + free.genome
    WHERE bits >= $min_bits
    QUALIFY row_number() OVER (PARTITION BY gene_key ORDER BY bits DESC, seed_key) <= $parents_tried
), coding AS (
    SELECT gene_key FROM gene_protein
)
SELECT proposed.*,
       proposed.gene_key IN (FROM coding) AND seed_key IN (FROM coding) AND ortholog_key IN (FROM coding) AS has_proteins
FROM (FROM like_ortholog UNION FROM like_seed) AS proposed
JOIN gene AS own USING (gene_key)
JOIN gene AS seed ON seed.gene_key = seed_key
-- Genes that overlap are alike without being copies.
WHERE own.sequence_id <> seed.sequence_id OR least(own."end", seed."end") - greatest(own.start, seed.start) < $kmer_length;

CREATE OR REPLACE TEMP TABLE wanted_pair AS
SELECT unnest([gene_key, gene_key, seed_key]) AS gene_key, unnest([seed_key, ortholog_key, ortholog_key]) AS other_key
FROM proposed_copy
WHERE has_proteins;
