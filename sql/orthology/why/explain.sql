-- Takes judged_pair and asked_gene. Gives the fate of each gene asked for; with none, of each gene that has no ortholog
-- by $method. The columns lift_status and lift_cause tell what `lift` said of the gene.
WITH seen_from_gene AS (
    SELECT unnest([gene_key1, gene_key2]) AS gene_key, unnest([gene_key2, gene_key1]) AS partner_key,
           score, is_eligible, is_called, is_tied, is_withheld
    FROM judged_pair
), best AS (
    FROM seen_from_gene
    QUALIFY row_number() OVER (
        PARTITION BY gene_key
        ORDER BY is_called DESC, is_withheld DESC, is_eligible DESC, score DESC, is_tied DESC, partner_key
    ) = 1
), expected AS (
    SELECT gene_key, name AS chrom, start, "end" FROM missing_partner JOIN sequence USING (sequence_id) WHERE $method <> 'rbh'
)
SELECT gene.genome, gene.gene_id AS gene, gene.name,
       CASE WHEN own.is_called THEN 'has ortholog'
            WHEN source.status IN ('lost', 'not found') AND (family IS NULL OR $method <> 'all') THEN source.status
            WHEN model = 'split' AND $method <> 'rbh' THEN 'piece of a split gene'
            WHEN own.gene_key IS NULL AND (family IS NULL OR $method = 'rbh') THEN 'no match'
            WHEN family NOT NULL AND $method = 'all' THEN 'co-ortholog'
            WHEN own.is_withheld THEN if(family IS NULL, 'partner probably missing', 'co-ortholog')
            WHEN family NOT NULL AND $method = 'best' AND (own.is_eligible AND own.score = other.score) IS NOT TRUE
                THEN 'co-ortholog'
            WHEN NOT own.is_eligible THEN 'only chance matches'
            WHEN own.is_tied OR own.score = other.score THEN 'tied'
            ELSE 'partner prefers another' END AS reason,
       partner.gene_id AS partner, partner.name AS partner_name, own.score,
       preferred.gene_id AS partner_prefers, if(preferred.gene_key IS NULL, NULL, other.score) AS preferred_score,
       if($method = 'rbh', NULL, role) AS role, model, spanned.gene_id AS model_partner,
       coalesce(source.status, written.status) AS lift_status, coalesce(source.cause, written.cause) AS lift_cause,
       expected.chrom AS expected_chrom, expected.start AS expected_start, expected."end" AS expected_end
FROM gene
LEFT JOIN best AS own ON own.gene_key = gene.gene_key
LEFT JOIN best AS other ON other.gene_key = own.partner_key
LEFT JOIN co_ortholog ON co_ortholog.gene_key = gene.gene_key
-- A copy that joined its family through a paralog may be in no pair.
LEFT JOIN gene AS partner ON partner.gene_key = coalesce(own.partner_key, if($method = 'rbh', NULL, ortholog_key))
LEFT JOIN gene AS preferred
       ON preferred.gene_key = if(other.partner_key = gene.gene_key OR NOT own.is_eligible, NULL, other.partner_key)
LEFT JOIN broken_model ON broken_model.gene_key = gene.gene_key
LEFT JOIN gene AS spanned ON spanned.gene_key = broken_model.other_key
LEFT JOIN expected ON expected.gene_key = gene.gene_key AND own.is_called IS NOT TRUE
LEFT JOIN (SELECT *, 1 AS genome FROM lifted_gene WHERE copy = 0 AND part = 1) AS source
       ON source.genome = gene.genome AND source.gene = gene.gene_id
LEFT JOIN (SELECT *, 2 AS genome FROM lifted_gene) AS written
       ON written.genome = gene.genome AND written.lifted_id = gene.gene_id
WHERE CASE WHEN EXISTS (FROM asked_gene) THEN gene.gene_key IN (SELECT gene_key FROM asked_gene)
           WHEN $method = 'all' THEN family IS NULL
           ELSE own.is_called IS NOT TRUE END
ORDER BY gene.genome, gene.gene_key;
