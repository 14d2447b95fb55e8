-- Takes tiered_score. Gives pair_score over the $matches ('nem', 'nem+em' or 'mum') from $min_length on.
CREATE OR REPLACE TEMP TABLE pair_score AS
SELECT gene_key1, gene_key2,
       sum(CASE $matches WHEN 'mum' THEN mum_bases WHEN 'nem' THEN nem_bases ELSE nem_bases + em_bases END)::BIGINT
           AS score,
       sum(if($matches = 'nem+em', em_bases, 0))::BIGINT AS em_score
FROM tiered_score
WHERE tier >= $min_length
GROUP BY ALL
HAVING score > 0;
