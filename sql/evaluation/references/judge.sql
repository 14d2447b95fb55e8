-- Takes called(gene1, gene2) and the reference as listed_pair(gene1, gene2, type).
-- Gives `verdict`: each pair of ids that is in either, with its kind.
CREATE OR REPLACE TEMPORARY TABLE expected AS
SELECT gene1, gene2, min(type) AS type FROM listed_pair GROUP BY gene1, gene2;

-- One row an id, though it may recur, as on X and Y. A name that only repeats the id says nothing.
CREATE OR REPLACE TEMPORARY TABLE described AS
SELECT genome, gene_id, min(name) AS name, min(description) AS description,
       bool_or(CASE WHEN coalesce(gene.description, '') = ''
                    THEN coalesce(gene.name, '') NOT IN ('', 'NA') AND NOT ends_with(gene_id, gene.name)
                    ELSE NOT regexp_matches(gene.description,
                        'uncharacteri[sz]ed|hypothetical|unknown function|^(novel|predicted|unknown) (gene|protein|transcript)',
                        'i')
               END) AS characterised
FROM gene
GROUP BY genome, gene_id;

CREATE OR REPLACE TEMPORARY TABLE verdict AS
WITH call AS (
    SELECT DISTINCT gene1, gene2 FROM called
), unexpected AS (
    SELECT gene1, gene2 FROM call ANTI JOIN expected USING (gene1, gene2)
), rival AS (
    -- The reference gives one gene of the call another partner than `own`.
    SELECT unexpected.*, 1 AS genome, unexpected.gene1 AS own, expected.gene1 AS other
    FROM unexpected JOIN expected USING (gene2)
    UNION ALL
    SELECT unexpected.*, 2, unexpected.gene2, expected.gene2
    FROM unexpected JOIN expected USING (gene1)
), span AS (
    SELECT gene.genome, gene_id, gene_span.sequence_id, gene_span.start, gene_span."end"
    FROM gene JOIN gene_span USING (gene_key)
), own_span AS MATERIALIZED (
    SELECT rival.*, sequence_id, start, "end"
    FROM rival JOIN span ON span.genome = rival.genome AND gene_id = own
), overlapped AS (
    -- An overlap too short to hold a match, as in an operon, explains nothing.
    SELECT gene1, gene2
    FROM own_span JOIN span ON span.sequence_id = own_span.sequence_id AND gene_id = other
    WHERE least(own_span."end", span."end") - greatest(own_span.start, span.start)
          >= (SELECT min_length FROM comparison)
), pair AS (
    SELECT gene1, gene2, type, call.gene1 IS NOT NULL AS is_called
    FROM call FULL JOIN expected USING (gene1, gene2)
)
SELECT gene1, gene2, type, is_called,
       CASE WHEN is_called AND type IS NOT NULL THEN 'found'
            WHEN (gene1, gene2) IN (SELECT (gene1, gene2) FROM overlapped) THEN 'contradicting_overlap'
            WHEN (gene1, gene2) IN (SELECT (gene1, gene2) FROM rival) THEN 'contradicting'
            WHEN is_called AND one.characterised AND two.characterised THEN 'novel_characterised'
            WHEN is_called THEN 'novel_uncharacterised'
            WHEN one.gene_id IS NULL OR two.gene_id IS NULL THEN 'missed_unannotated'
            ELSE 'missed' END AS kind,
       one.name AS name1, two.name AS name2, one.description AS description1, two.description AS description2
FROM pair
LEFT JOIN described AS one ON one.genome = 1 AND one.gene_id = gene1
LEFT JOIN described AS two ON two.genome = 2 AND two.gene_id = gene2;
