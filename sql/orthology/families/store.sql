-- Takes family_member, component, member_neighbours and member_flanks, and fills co_ortholog. A copy is collateral when
-- another's context is clearly better: by neighbours, or else by flanks. One copy left alone is lineal.
DELETE FROM co_ortholog;
INSERT INTO co_ortholog
WITH context AS (
    SELECT family_member.*, label, count(*) OVER (PARTITION BY label, genome) AS copies, sequence_id,
           coalesce(neighbours, 0) AS neighbours, coalesce(flank_bases, 0) AS flank_bases
    FROM family_member
    JOIN gene USING (gene_key)
    JOIN component ON node = gene_key
    LEFT JOIN member_neighbours USING (ortholog_key, gene_key)
    LEFT JOIN member_flanks USING (ortholog_key, gene_key)
), by_neighbours AS (
    SELECT *,
           max(neighbours) OVER rivals >= $neighbour_ratio * neighbours + $neighbour_margin
               -- On another sequence, even one neighbour shows a second counterpart of the region.
               AND (neighbours = 0 OR sequence_id = first(sequence_id) OVER best_first)
               AS lacks_neighbours,
           coalesce(next_gene(lag(gene_key) OVER along) = gene_key, false)
               OR coalesce(lead(gene_key) OVER along = next_gene(gene_key), false) AS is_tandem
    FROM context
    WINDOW rivals AS (PARTITION BY ortholog_key), along AS (PARTITION BY ortholog_key, sequence_id ORDER BY gene_key),
           best_first AS (PARTITION BY ortholog_key ORDER BY neighbours DESC, gene_key DESC)
), by_flanks AS (
    -- Tandem copies divide the old flanks between them, so flanks cannot rank one above another.
    SELECT *,
           coalesce(max(flank_bases) FILTER (NOT lacks_neighbours AND NOT is_tandem) OVER rivals, 0) AS best_flank,
           NOT lacks_neighbours AND best_flank >= $flank_ratio * flank_bases + $flank_margin AS lacks_flanks
    FROM by_neighbours
    WINDOW rivals AS (PARTITION BY ortholog_key)
), judged AS (
    SELECT *,
           count_if(NOT lacks_neighbours AND NOT lacks_flanks) OVER rivals = 1
               AND (copies = 1 OR neighbours > 0 OR flank_bases > 0) AS is_decided,
           bool_or(lacks_flanks) OVER rivals AS flanks_decided
    FROM by_flanks
    WINDOW rivals AS (PARTITION BY ortholog_key)
)
SELECT gene_key, dense_rank() OVER (ORDER BY label) AS family, copies, ortholog_key, is_called,
       CASE WHEN lacks_neighbours OR lacks_flanks THEN 'collateral'
            WHEN is_decided THEN 'lineal'
            ELSE 'undecided' END AS role,
       CASE WHEN copies = 1 THEN 'only copy'
            WHEN lacks_neighbours THEN 'neighbours'
            WHEN lacks_flanks THEN 'flanks'
            WHEN is_decided THEN if(flanks_decided, 'flanks', 'neighbours')
            WHEN is_tandem THEN 'tandem copies'
            WHEN neighbours > 0 OR flank_bases >= $flank_margin THEN 'same context'
            ELSE 'no context' END AS evidence,
       neighbours, flank_bases
FROM judged
ORDER BY gene_key;
