-- Takes judged_pair and asked_gene. Gives the fate of each gene asked for; with none, of each gene that has no ortholog.
WITH seen_from_gene AS (
    SELECT unnest([gene_key1, gene_key2]) AS gene_key, unnest([gene_key2, gene_key1]) AS partner_key,
           score, is_eligible, is_called, is_tied
    FROM judged_pair
), best AS (
    FROM seen_from_gene
    QUALIFY row_number() OVER (
        PARTITION BY gene_key ORDER BY is_called DESC, is_eligible DESC, score DESC, is_tied DESC, partner_key
    ) = 1
)
SELECT gene.genome, gene.gene_id AS gene, gene.name,
       CASE WHEN own.is_called THEN 'has ortholog'
            WHEN own.gene_key IS NULL THEN 'no match'
            WHEN NOT own.is_eligible THEN 'only chance matches'
            WHEN own.is_tied OR own.score = other.score THEN 'tied'
            ELSE 'partner prefers another' END AS reason,
       partner.gene_id AS partner, partner.name AS partner_name, own.score,
       preferred.gene_id AS partner_prefers, if(preferred.gene_key IS NULL, NULL, other.score) AS preferred_score
FROM gene
LEFT JOIN best AS own ON own.gene_key = gene.gene_key
LEFT JOIN best AS other ON other.gene_key = own.partner_key
LEFT JOIN gene AS partner ON partner.gene_key = own.partner_key
LEFT JOIN gene AS preferred
       ON preferred.gene_key = if(other.partner_key = gene.gene_key OR NOT own.is_eligible, NULL, other.partner_key)
WHERE if(EXISTS (FROM asked_gene), gene.gene_key IN (SELECT gene_key FROM asked_gene), own.is_called IS NOT TRUE)
ORDER BY gene.genome, gene.gene_key;
