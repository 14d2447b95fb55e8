-- Takes protein_pair and called_gene. Gives clade: each gene that has a paralog, as a clade of its own, which is named
-- by a gene's key; and clade_link: its normalised score with each gene that it was aligned with.
CREATE OR REPLACE TEMP TABLE clade_link AS
WITH leaf AS MATERIALIZED (
    SELECT gene_key, genome, protein, length, ranked_gene.rank,
           coalesce(neighbours >= $enough_neighbours, false) AS is_syntenic
    FROM ranked_gene LEFT JOIN called_gene USING (gene_key)
    WHERE protein NOT NULL AND is_listed AND gene_key NOT IN (SELECT gene_key FROM fragment WHERE NOT is_longest)
), aligned AS MATERIALIZED (
    FROM leaf JOIN protein_pair USING (protein) WHERE bits >= $min_paralog_bits
), link AS MATERIALIZED (
    SELECT own.gene_key AS clade, other.gene_key AS other, own.genome = other.genome AS are_paralogs,
           -- In whole thousandths of a bit for each residue, which add up alike in any order.
           (1000 * uncorrected_bits / sqrt(own.length * other.length))::BIGINT AS summed_score
    FROM aligned AS own JOIN leaf AS other ON other.protein = other_protein
    WHERE own.gene_key <> other.gene_key
      -- Paralogs that each have a syntenic ortholog in a region of their own are older than the genomes' split.
      AND NOT (are_paralogs AND own.is_syntenic AND other.is_syntenic
               AND abs(own.rank - other.rank) > $max_neighbour_distance)
)
SELECT clade, other, summed_score, 1::BIGINT AS gene_pairs
FROM link
WHERE clade IN (SELECT clade FROM link WHERE are_paralogs);

CREATE OR REPLACE TEMP TABLE clade AS
SELECT DISTINCT clade AS gene_key, clade, NULL::INTEGER AS nearest FROM clade_link;
