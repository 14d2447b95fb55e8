-- Takes seen_pair, anchor and gene_piece. Gives proposed_copy: genes without an ortholog that may be copies of a sibling,
-- since they are like it or like its ortholog; and wanted_pair, the alignments that will tell.
CREATE OR REPLACE TEMP TABLE one_anchor AS
FROM anchor QUALIFY row_number() OVER (PARTITION BY sibling_key ORDER BY ortholog_key) = 1;

CREATE OR REPLACE TEMP TABLE proposed_copy AS
WITH free AS MATERIALIZED (
    FROM gene_place
    WHERE gene_key NOT IN (SELECT sibling_key FROM anchor UNION ALL SELECT gene_key FROM gene_piece WHERE is_lesser)
), by_ortholog AS (
    SELECT gene_key, back.ortholog_key AS sibling_key, seen_pair.ortholog_key
    FROM seen_pair JOIN free USING (gene_key) JOIN one_anchor AS back ON back.sibling_key = seen_pair.ortholog_key
    WHERE identity NOT NULL OR seen_pair.nucleotide_bits >= $least_nem_share * back.nucleotide_bits
    QUALIFY row_number() OVER (PARTITION BY gene_key ORDER BY score DESC, seen_pair.ortholog_key) <= $siblings_tried
), sibling AS (
    -- Protein and genome are one key: with two, the planner may first join on the genome alone.
    SELECT 2 * protein + sibling_key % 2 AS sided_protein, min(sibling_key) AS sibling_key,
           arg_min(ortholog_key, sibling_key) AS ortholog_key
    FROM one_anchor JOIN gene_protein ON gene_key = sibling_key
    GROUP BY ALL
), by_sibling AS (
    SELECT gene_key, sibling_key, ortholog_key
    FROM free JOIN protein_pair USING (protein) JOIN sibling ON sided_protein = 2 * other_protein + gene_key % 2
    WHERE bits >= $least_bits
    QUALIFY row_number() OVER (PARTITION BY gene_key ORDER BY bits DESC, sibling_key) <= $siblings_tried
)
SELECT proposed.*,
       proposed.gene_key IN (SELECT gene_key FROM gene_protein) AND sibling_key IN (SELECT gene_key FROM gene_protein)
           AND ortholog_key IN (SELECT gene_key FROM gene_protein) AS has_proteins
FROM (FROM by_ortholog UNION FROM by_sibling) AS proposed
JOIN gene AS own USING (gene_key)
JOIN gene AS other ON other.gene_key = sibling_key
-- Genes that share their bases are alike without being copies.
WHERE NOT (own.sequence_id = other.sequence_id AND least(own."end", other."end") - greatest(own.start, other.start) >= $word);

CREATE OR REPLACE TEMP TABLE wanted_pair AS
SELECT unnest([gene_key, gene_key, sibling_key]) AS gene_key, unnest([sibling_key, ortholog_key, ortholog_key]) AS other_key,
       0 AS diagonal FROM proposed_copy WHERE has_proteins;
