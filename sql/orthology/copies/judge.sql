-- Takes member, member_neighbours and member_flanks. Gives each co-ortholog with its role. A copy is collateral
-- when another's context is clearly better: by neighbours, or else by flanks. One copy left alone is lineal.
WITH context AS (
    SELECT member.*, sequence_id, coalesce(neighbours, 0) AS neighbours, coalesce(flank_bases, 0) AS flank_bases
    FROM member
    JOIN gene USING (gene_key)
    LEFT JOIN member_neighbours USING (ortholog_key, gene_key)
    LEFT JOIN member_flanks USING (ortholog_key, gene_key)
), by_neighbours AS (
    SELECT *, max(neighbours) OVER (PARTITION BY ortholog_key) >= 2 * neighbours + 2 AS lacks_neighbours,
           -- Keys rise by two along a genome.
           coalesce(gene_key - lag(gene_key) OVER along = 2, false)
               OR coalesce(lead(gene_key) OVER along - gene_key = 2, false) AS is_tandem
    FROM context
    WINDOW along AS (PARTITION BY ortholog_key, sequence_id ORDER BY gene_key)
), by_flanks AS (
    -- Tandem copies divide the old flanks between them, so flanks cannot rank one above another.
    SELECT *, NOT lacks_neighbours AND $least_flank + 4 * flank_bases <= coalesce(
               max(flank_bases) FILTER (NOT lacks_neighbours AND NOT is_tandem) OVER family, 0
           ) AS lacks_flanks
    FROM by_neighbours
    WINDOW family AS (PARTITION BY ortholog_key)
), judged AS (
    SELECT *, count_if(NOT lacks_neighbours AND NOT lacks_flanks) OVER family = 1 AS is_decided,
           bool_or(lacks_flanks) OVER family AS flanks_told
    FROM by_flanks
    WINDOW family AS (PARTITION BY ortholog_key)
)
SELECT own.genome, own.gene_id AS gene, own.name, ortholog.gene_id AS ortholog, ortholog.name AS ortholog_name,
       CASE WHEN lacks_neighbours OR lacks_flanks THEN 'collateral' WHEN is_decided THEN 'lineal' ELSE 'undecided' END
           AS role,
       CASE WHEN lacks_neighbours THEN 'neighbours'
            WHEN lacks_flanks THEN 'flanks'
            WHEN is_decided THEN if(flanks_told, 'flanks', 'neighbours')
            WHEN is_tandem THEN 'tandem copies'
            WHEN neighbours > 0 OR flank_bases >= $least_flank THEN 'same context'
            ELSE 'no context' END AS evidence,
       neighbours, flank_bases, is_called
FROM judged
JOIN gene AS own USING (gene_key)
JOIN gene AS ortholog ON ortholog.gene_key = ortholog_key
ORDER BY own.genome, ortholog_key, role = 'collateral', gene_key;
