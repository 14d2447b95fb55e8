-- Takes occurrence_in_gene. Adds each gene pair's matched bases to tiered_score, by the kind of match and by tier:
-- the greatest of $min_lengths that the match reaches. Pieces with one context are paired all at once.
INSERT INTO tiered_score
WITH tiers AS (SELECT unnest($min_lengths) AS tier),
alike AS (
    SELECT maxmer_id, slice, genome, gene_key, low, high, class, left_letter, right_letter, tier, count(*) AS copies
    FROM occurrence_in_gene ASOF JOIN tiers ON occurrence_in_gene.length >= tiers.tier
    GROUP BY ALL
), region AS (
    SELECT one.gene_key AS gene_key1, two.gene_key AS gene_key2, one.tier,
           greatest(one.class, two.class) AS class,
           (least(one.high, two.high) - greatest(one.low, two.low)) * one.copies * two.copies AS bases
    FROM alike AS one JOIN alike AS two USING (maxmer_id, slice)
    WHERE one.genome = 1 AND two.genome = 2
      AND coalesce(one.left_letter <> two.left_letter, true)
      AND coalesce(one.right_letter <> two.right_letter, true)
)
SELECT gene_key1, gene_key2, tier,
       sum(if(class = 'unique super'::occurrence_class, bases, 0)),
       sum(if(class = 'nested local'::occurrence_class, 0, bases)),
       sum(if(class = 'nested local'::occurrence_class, bases, 0))
FROM region
WHERE bases > 0
GROUP BY ALL;
