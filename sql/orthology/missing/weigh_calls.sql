-- Takes homolog and called_gene. Gives call_risk: for each call, a low estimate of the chance that it joins two paralogs
-- whose partners are missing. This needs no positions.
-- A gene that has a homolog but no call has lost its partner, and shows how alike such a gene is to its nearest paralog.
-- If u1 and u2 genes of the two genomes are so, beside n calls, then at least u1 * u2 / n calls join two of them.
CREATE OR REPLACE TEMP TABLE call_risk AS
WITH unpaired AS MATERIALIZED (
    SELECT gene_key, max(identity) AS identity, max(neighbours) > 0 AS is_syntenic
    FROM homolog
    ANTI JOIN called_gene USING (gene_key)
    WHERE is_best AND identity NOT NULL
      AND gene_key NOT IN (SELECT gene_key FROM co_ortholog UNION ALL SELECT gene_key FROM fragment)
    GROUP BY gene_key
), call AS MATERIALIZED (
    SELECT gene_key, identity, homolog.neighbours > 0 AS is_syntenic
    FROM homolog JOIN called_gene USING (gene_key)
    WHERE ortholog_key = partner_key AND genome_of(gene_key) = 1 AND identity NOT NULL
), expected AS (
    SELECT count_if(genome_of(gene_key) = 1) * count_if(genome_of(gene_key) = 2)
               / greatest((SELECT count(*) FROM call) * count(*), 1) AS false_calls_per_unpaired
    FROM unpaired
), tally AS (
    SELECT is_syntenic, identity, count_if(is_call)::BIGINT AS calls, count_if(NOT is_call)::BIGINT AS unpaired_genes
    FROM (SELECT *, true AS is_call FROM call UNION ALL SELECT *, false FROM unpaired)
    GROUP BY ALL
), counted AS (
    SELECT is_syntenic, identity, sum(calls) OVER alike AS calls, sum(unpaired_genes) OVER alike AS unpaired_genes
    FROM tally
    WINDOW alike AS (
        PARTITION BY is_syntenic ORDER BY identity RANGE BETWEEN $identity_window PRECEDING AND $identity_window FOLLOWING
    )
)
SELECT gene_key AS gene_key1, least(coalesce(false_calls_per_unpaired, 0) * unpaired_genes / calls, 1) AS paralog_chance
FROM call JOIN counted USING (is_syntenic, identity), expected;
