-- Takes seed_ortholog, in_paralog, proposed_copy and shared_kmers. Gives family_member: each gene that has orthologs, with
-- the one that it is judged by; and edge, which joins the genes of a family.
CREATE OR REPLACE TEMP TABLE family_member AS
WITH from_duplicated_region AS (
    -- A copy in a second counterpart of the ortholog's region came with that region, however far it has drifted.
    SELECT gene_key, ortholog_key, score
    FROM proposed_copy
    JOIN homolog AS own USING (gene_key, ortholog_key)
    JOIN (SELECT gene_key AS seed_key, rank FROM ranked_gene) AS seed USING (seed_key)
    WHERE neighbours > 0 AND abs(own.rank - seed.rank) > $other_region_distance AND score >= $min_second_share * top_score
), with_one_parent AS (
    SELECT proposed_copy.*, own.protein AS own, seed.protein AS seed, ortholog.protein AS ortholog
    FROM proposed_copy
    JOIN gene_protein AS own USING (gene_key)
    JOIN gene_protein AS seed ON seed.gene_key = seed_key
    JOIN gene_protein AS ortholog ON ortholog.gene_key = ortholog_key
    QUALIFY count(*) OVER (PARTITION BY proposed_copy.gene_key) = 1
), fast_evolving AS (
    -- A new copy often changes faster than its parent. Between close genomes, a few changes make it seem the older.
    SELECT gene_key, ortholog_key, to_seed.bits
    FROM with_one_parent
    JOIN protein_pair AS to_seed ON to_seed.protein = own AND to_seed.other_protein = seed
    JOIN protein_pair AS to_ortholog ON to_ortholog.protein = own AND to_ortholog.other_protein = ortholog
    JOIN protein_pair AS called ON called.protein = seed AND called.other_protein = ortholog
    WHERE to_seed.uncorrected_bits > greatest($fast_copy_share * called.uncorrected_bits, to_ortholog.uncorrected_bits)
), copy AS (
    -- A gene that several rules claim goes by the one of the highest priority.
    SELECT gene_key, ortholog_key, 2 AS priority, 0 AS strength FROM in_paralog
    UNION ALL
    SELECT gene_key, ortholog_key, 1, score FROM from_duplicated_region
    UNION ALL
    SELECT gene_key, ortholog_key, 0, bits FROM fast_evolving
    UNION ALL
    SELECT gene_key, ortholog_key, 0, to_seed FROM shared_kmers
    WHERE to_seed > 0 AND to_seed >= $kmer_share * seed_to_ortholog
), joined AS (
    SELECT ortholog_key, seed_key AS gene_key, is_called FROM first_seed
    UNION ALL
    SELECT arg_max(ortholog_key, (priority, strength, -ortholog_key)), gene_key, false
    FROM copy
    WHERE gene_key NOT IN (SELECT seed_key FROM first_seed)
    GROUP BY gene_key
), overlapping AS (
    SELECT joined.*,
           max("end") OVER (along ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) - start AS overlap_before,
           "end" - min(start) FILTER (is_called) OVER (along ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING)
               AS overlap_after
    FROM joined JOIN gene USING (gene_key)
    WINDOW along AS (PARTITION BY ortholog_key, sequence_id ORDER BY gene_key)
)
-- Genes that overlap are alike without being copies. The called one stays, or else the first.
SELECT ortholog_key, gene_key, is_called
FROM overlapping
WHERE is_called OR coalesce(greatest(overlap_before, overlap_after) < $kmer_length, true);

CREATE OR REPLACE TEMP TABLE edge AS
SELECT gene_key AS node, ortholog_key AS other FROM family_member
UNION ALL SELECT gene_key, ortholog_key FROM in_paralog
UNION ALL SELECT seed_key, ortholog_key FROM seed_ortholog;
