-- Takes member, node, member_neighbours, member_flanks and gene_piece. Fills co_ortholog and broken_model. A copy is collateral
-- when another's context is clearly better: by neighbours, or else by flanks. One copy left alone is lineal.
DELETE FROM co_ortholog;
DELETE FROM broken_model;

INSERT INTO co_ortholog
WITH context AS (
    SELECT member.*, label, count(*) OVER (PARTITION BY label, genome) AS copies, sequence_id,
           coalesce(neighbours, 0) AS neighbours, coalesce(flank_bases, 0) AS flank_bases
    FROM member
    JOIN gene USING (gene_key)
    JOIN node ON node = gene_key
    LEFT JOIN member_neighbours USING (ortholog_key, gene_key)
    LEFT JOIN member_flanks USING (ortholog_key, gene_key)
), by_neighbours AS (
    SELECT *, max(neighbours) OVER family >= 2 * neighbours + 2
                  -- On another sequence, even one neighbour shows a second counterpart of the region.
                  AND (neighbours = 0 OR sequence_id = arg_max(sequence_id, (neighbours, gene_key)) OVER family) AS lacks_neighbours,
           -- Keys rise by two along a genome.
           coalesce(gene_key - lag(gene_key) OVER along = 2, false)
               OR coalesce(lead(gene_key) OVER along - gene_key = 2, false) AS is_tandem
    FROM context
    WINDOW family AS (PARTITION BY ortholog_key), along AS (PARTITION BY ortholog_key, sequence_id ORDER BY gene_key)
), by_flanks AS (
    -- Tandem copies divide the old flanks between them, so flanks cannot rank one above another.
    SELECT *, NOT lacks_neighbours AND $least_flank + 4 * flank_bases <= coalesce(
               max(flank_bases) FILTER (NOT lacks_neighbours AND NOT is_tandem) OVER family, 0
           ) AS lacks_flanks
    FROM by_neighbours
    WINDOW family AS (PARTITION BY ortholog_key)
), judged AS (
    SELECT *, count_if(NOT lacks_neighbours AND NOT lacks_flanks) OVER family = 1
                  AND (copies = 1 OR neighbours > 0 OR flank_bases > 0) AS is_decided,
           bool_or(lacks_flanks) OVER family AS flanks_told
    FROM by_flanks
    WINDOW family AS (PARTITION BY ortholog_key)
)
SELECT gene_key, dense_rank() OVER (ORDER BY label), copies, ortholog_key, is_called,
       CASE WHEN lacks_neighbours OR lacks_flanks THEN 'collateral' WHEN is_decided THEN 'lineal' ELSE 'undecided' END
           AS role,
       CASE WHEN copies = 1 THEN 'only copy'
            WHEN lacks_neighbours THEN 'neighbours'
            WHEN lacks_flanks THEN 'flanks'
            WHEN is_decided THEN if(flanks_told, 'flanks', 'neighbours')
            WHEN is_tandem THEN 'tandem copies'
            WHEN neighbours > 0 OR flank_bases >= $least_flank THEN 'same context'
            ELSE 'no context' END AS evidence,
       neighbours, flank_bases
FROM judged
ORDER BY gene_key;

INSERT INTO broken_model
SELECT gene_key, 'split', min(ortholog_key) FROM gene_piece GROUP BY ALL
UNION ALL
SELECT ortholog_key, 'fused', arg_min(gene_key, (is_lesser, gene_key)) FROM gene_piece
WHERE ortholog_key NOT IN (SELECT gene_key FROM gene_piece) GROUP BY ALL
ORDER BY ALL;
