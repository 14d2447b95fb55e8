-- Takes anchor and overlapping. Gives the genes without an ortholog that may be copies of a sibling, with whether all three
-- genes have proteins. The nems often hide a copy, whose matches are embedded, so protein words are searched too.
WITH coding AS (
    SELECT gene_key, letters FROM protein WHERE letters <> ''
), word AS (
    SELECT DISTINCT gene_key, gene_key IN (SELECT sibling_key FROM anchor) AS is_sibling,
           hash(substring(letters, place, $word_length), gene_key % 2) AS word
    FROM (SELECT *, unnest(generate_series(1, length(letters) - $word_length + 1)) AS place FROM coding)
), by_words AS (
    SELECT own.gene_key AS copy_key, other.gene_key AS sibling_key
    FROM word AS own JOIN word AS other USING (word)
    WHERE NOT own.is_sibling AND other.is_sibling
    GROUP BY own.gene_key, other.gene_key
    QUALIFY rank() OVER (PARTITION BY own.gene_key ORDER BY count(*) DESC) <= $siblings_tried
), seen_from_copy AS (
    SELECT unnest([gene_key1, gene_key2]) AS copy_key, unnest([gene_key2, gene_key1]) AS ortholog_key, nucleotide_bits
    FROM candidate
    WHERE is_eligible AND nucleotide_bits > 0
), proposed AS (
    SELECT copy_key, sibling_key, ortholog_key FROM by_words JOIN anchor USING (sibling_key)
    UNION
    SELECT copy_key, sibling_key, ortholog_key
    FROM seen_from_copy JOIN anchor USING (ortholog_key)
    WHERE seen_from_copy.nucleotide_bits >= $least_share * anchor.nucleotide_bits
      AND copy_key NOT IN (SELECT sibling_key FROM anchor)
)
SELECT copy_key, sibling_key, ortholog_key,
       copy_key IN (SELECT gene_key FROM coding) AND sibling_key IN (SELECT gene_key FROM coding)
           AND ortholog_key IN (SELECT gene_key FROM coding) AS has_proteins
FROM proposed
WHERE (copy_key, sibling_key) NOT IN (SELECT (gene_key, other_key) FROM overlapping)
ORDER BY ALL;
