-- Takes protein_pair and called_gene. Gives clade: each gene that has a paralog, as a clade of its own; and clade_link:
-- how alike such a gene is to each gene that it was aligned with, in thousandths of a bit for each letter.
CREATE OR REPLACE TEMP TABLE clade_link AS
WITH tip AS MATERIALIZED (
    SELECT gene_key, gene_protein.protein, length, gene_place.place,
           coalesce(neighbours >= $enough_neighbours, false) AS has_own_region
    FROM gene_protein JOIN gene_place USING (gene_key) LEFT JOIN called_gene USING (gene_key)
    WHERE gene_protein.copy <= $listed_copies AND gene_key NOT IN (SELECT gene_key FROM gene_piece WHERE is_lesser)
), seen AS MATERIALIZED (
    FROM tip JOIN protein_pair USING (protein) WHERE bits >= $least_paralog_bits
), link AS MATERIALIZED (
    SELECT own.gene_key AS clade, other.gene_key AS other, (1000 * plain_bits / sqrt(own.length * other.length))::BIGINT AS total
    FROM seen AS own JOIN tip AS other ON other.protein = other_protein
    WHERE own.gene_key <> other.gene_key
      -- Calls that each have a region of their own were parted before the genomes were.
      AND NOT ((own.gene_key + other.gene_key) % 2 = 0 AND own.has_own_region AND other.has_own_region
               AND abs(own.place - other.place) > $farthest)
)
SELECT clade, other, total, 1::BIGINT AS pairs FROM link
WHERE clade IN (SELECT clade FROM link WHERE (clade + other) % 2 = 0);

CREATE OR REPLACE TEMP TABLE clade AS SELECT DISTINCT clade AS gene_key, clade, NULL::INTEGER AS nearest FROM clade_link;
