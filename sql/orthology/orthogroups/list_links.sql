-- Takes what orthology/families leaves. Gives all that orthogroups need of one comparison, as links between two genes:
-- their likeness in thousandths of a bit a letter, the lesser share of them that is aligned, and agreeing neighbours.
-- `kind` is 0 for genes that are merely alike, 1 for a co-ortholog, 2 for a call, and 3 from a piece to a fused gene.
WITH tip AS MATERIALIZED (
    FROM gene_protein WHERE copy_number <= 4
), alike AS MATERIALIZED (
    FROM tip JOIN protein_pair USING (protein) WHERE bits >= 20
), kinds AS (
    SELECT least(own.gene_key, other.gene_key) AS gene_key, greatest(own.gene_key, other.gene_key) AS other_key, 0 AS kind
    FROM alike AS own JOIN tip AS other ON other.protein = other_protein WHERE own.gene_key <> other.gene_key
    UNION ALL SELECT least(gene_key1, gene_key2), greatest(gene_key1, gene_key2), 0 FROM scored_pair WHERE is_eligible
    UNION ALL SELECT least(node, other), greatest(node, other), 1 FROM edge
    UNION ALL SELECT least(gene_key1, gene_key2), greatest(gene_key1, gene_key2), 2 FROM called_pair
), link AS (
    SELECT gene_key, other_key, max(kind) AS kind FROM kinds GROUP BY ALL
    UNION ALL SELECT gene_key, ortholog_key, 3 FROM fragment
), placed AS MATERIALIZED (
    SELECT link.*, own.protein, other.protein AS other_protein, sqrt(own.length * other.length) AS length,
           if(link.gene_key % 2 = 0, link.gene_key, other_key) AS gene_key1,
           if(link.gene_key % 2 = 0, other_key, link.gene_key) AS gene_key2
    FROM link JOIN gene_protein AS own USING (gene_key) JOIN gene_protein AS other ON other.gene_key = other_key
)
SELECT gene_key::INTEGER AS gene_key, other_key::INTEGER AS other_key, kind::TINYINT AS kind,
       coalesce(1000 * uncorrected_bits / length, 0)::SMALLINT AS likeness,
       coalesce(100 * least(coverage, other_coverage), 0)::TINYINT AS percent,
       coalesce(100 * protein_pair.identity, 0)::TINYINT AS identity, coalesce(neighbours, 0)::TINYINT AS neighbours
FROM placed LEFT JOIN protein_pair USING (protein, other_protein) LEFT JOIN scored_pair USING (gene_key1, gene_key2)
ORDER BY ALL;
