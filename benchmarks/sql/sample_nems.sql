-- Takes $rows and $seed. Gives that many random nems of each category: sampled together, the many pairs
-- within satellite arrays would crowd out the rest.
WITH drawn AS (
    SELECT unnest(min_by({chrom1: chrom1, start1: start1, end1: end1, chrom2: chrom2, start2: start2,
                          end2: end2, strand: strand, length: length, category: category},
                         hash(hash(start1, $seed), hash(start2, length)), $rows)) AS match
    FROM nem
    GROUP BY category
)
SELECT match.* FROM drawn ORDER BY ALL;
