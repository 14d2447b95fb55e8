-- Takes homolog, called_gene and protein_pair. Gives wanted_pair: genes of one family that have no call, in pairs.
-- The search stops at a gene's first strong hit, which may be a paralog of its true partner.
CREATE OR REPLACE TEMP TABLE wanted_pair AS
WITH left_over AS MATERIALIZED (
    SELECT gene_key, protein FROM ranked_gene ANTI JOIN called_gene USING (gene_key) WHERE is_listed
), outscored AS MATERIALIZED (
    -- Those whose best hit is called with another gene.
    SELECT own.gene_key, hit.gene_key AS hit_key, hit.partner_key, ranked_gene.protein AS hit_protein
    FROM homolog AS own
    SEMI JOIN left_over ON left_over.gene_key = own.gene_key
    JOIN called_gene AS hit ON hit.gene_key = ortholog_key
    JOIN ranked_gene ON ranked_gene.gene_key = ortholog_key
    WHERE is_best AND identity NOT NULL
    QUALIFY row_number() OVER (PARTITION BY hit.gene_key ORDER BY score DESC, own.gene_key) <= $left_over_tried
), paralog_of_hit AS MATERIALIZED (
    -- Protein and genome are one key: with two, the planner may first join on the genome alone.
    SELECT outscored.gene_key, 2 * other_protein + genome_of(hit_key) AS protein_in_genome
    FROM outscored JOIN protein_pair ON protein_pair.protein = hit_protein
    WHERE bits >= $min_paralog_bits
)
-- Each meets the paralogs of its hit,
SELECT paralog_of_hit.gene_key, left_over.gene_key AS other_key
FROM paralog_of_hit JOIN left_over ON protein_in_genome = 2 * left_over.protein + genome_of(left_over.gene_key)
UNION
-- and the genes that hit the same call from the other side.
SELECT own.gene_key, other.gene_key FROM outscored AS own JOIN outscored AS other ON other.hit_key = own.partner_key;
