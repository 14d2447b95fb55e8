-- Takes anchor, clade, proposed_copy and shared_words. Gives member: each gene that has orthologs, with the one that it
-- is judged by; and edge, which joins the genes of a family.
CREATE OR REPLACE TEMP TABLE in_paralog AS
WITH placed AS MATERIALIZED (
    -- Identical genes beyond the listed ones go with the first.
    SELECT own.gene_key, clade, nearest
    FROM gene_protein AS own
    JOIN gene_protein AS first ON first.protein = own.protein AND first.gene_key % 2 = own.gene_key % 2
                              AND first.copy = if(own.copy <= $listed_copies, own.copy, 1)
    JOIN clade ON clade.gene_key = first.gene_key
    WHERE own.copy <= $listed_copies OR own.gene_key NOT IN (SELECT gene_key FROM called_gene WHERE neighbours > 0)
), rooted AS (
    -- A clade was born after the genomes parted if nothing is nearer to it than the ortholog of one of its genes.
    SELECT own.clade, arg_max(ortholog_key, (is_called, neighbours, -sibling_key, -ortholog_key)) AS ortholog_key
    FROM anchor JOIN placed AS own ON own.gene_key = sibling_key LEFT JOIN placed AS other ON other.gene_key = ortholog_key
    WHERE own.nearest = coalesce(other.clade, ortholog_key)
    GROUP BY ALL
)
SELECT gene_key, ortholog_key FROM placed JOIN rooted USING (clade);

CREATE OR REPLACE TEMP TABLE member AS
WITH copy AS (
    SELECT gene_key, ortholog_key, 2 AS kind, 0 AS strength FROM in_paralog
    UNION ALL
    -- A copy in a second counterpart of the ortholog's region came with that region, however far it has drifted.
    SELECT gene_key, ortholog_key, 1, score
    FROM proposed_copy
    JOIN (SELECT *, max(score) OVER (PARTITION BY gene_key) AS best FROM seen_pair) AS own USING (gene_key, ortholog_key)
    JOIN (SELECT gene_key AS sibling_key, place FROM gene_place) AS sibling USING (sibling_key)
    WHERE neighbours > 0 AND abs(own.place - sibling.place) > $other_region AND score >= $least_second_share * best
    UNION ALL
    -- A daughter often changes faster than its parent. Between close genomes, a few changes make it seem the older.
    -- That is allowed for only where no other gene could be its parent.
    SELECT gene_key, ortholog_key, 0, inner_side.bits
    FROM (SELECT proposed_copy.*, own.protein AS own, sibling.protein AS sibling, ortholog.protein AS ortholog
          FROM proposed_copy JOIN gene_protein AS own USING (gene_key)
          JOIN gene_protein AS sibling ON sibling.gene_key = sibling_key
          JOIN gene_protein AS ortholog ON ortholog.gene_key = ortholog_key
          QUALIFY count(*) OVER (PARTITION BY proposed_copy.gene_key) = 1) AS triangle
    JOIN protein_pair AS inner_side ON inner_side.protein = own AND inner_side.other_protein = sibling
    JOIN protein_pair AS called_side ON called_side.protein = sibling AND called_side.other_protein = ortholog
    JOIN protein_pair AS new_side ON new_side.protein = own AND new_side.other_protein = ortholog
    WHERE inner_side.plain_bits > greatest($daughter_share * called_side.plain_bits, new_side.plain_bits)
    UNION ALL
    SELECT gene_key, ortholog_key, 0, to_sibling FROM shared_words
    WHERE to_sibling > 0 AND to_sibling >= $word_share * sibling_to_ortholog
), listed AS (
    SELECT ortholog_key, sibling_key AS gene_key, is_called FROM one_anchor
    UNION ALL
    SELECT arg_max(ortholog_key, (kind, strength, -ortholog_key)), gene_key, false FROM copy
    WHERE gene_key NOT IN (SELECT sibling_key FROM anchor)
    GROUP BY gene_key
), spanned AS (
    SELECT listed.*, max("end") OVER (along ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) - start AS shared_before,
           "end" - min(start) FILTER (is_called) OVER (along ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING) AS shared_after
    FROM listed JOIN gene USING (gene_key)
    WINDOW along AS (PARTITION BY ortholog_key, sequence_id ORDER BY gene_key)
)
-- Genes that share their bases are alike without being copies. The called one stays, or else the first.
SELECT ortholog_key, gene_key, is_called FROM spanned
WHERE is_called OR coalesce(greatest(shared_before, shared_after) < $word, true);

CREATE OR REPLACE TEMP TABLE edge AS
SELECT gene_key AS node, ortholog_key AS other FROM (SELECT gene_key, ortholog_key FROM member UNION ALL FROM in_paralog)
UNION ALL SELECT sibling_key, ortholog_key FROM anchor;
