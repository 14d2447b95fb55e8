-- With --keep all: an em is a maximal pair of occurrences of which at least one is nested (categories 5, 6).
CREATE VIEW em AS
SELECT sequence1.name AS chrom1, one.start AS start1, one.start + one.length AS end1,
       sequence2.name AS chrom2, two.start AS start2, two.start + two.length AS end2,
       CASE WHEN one.strand = two.strand THEN '+' ELSE '-' END AS strand, one.length,
       CASE WHEN one.class = two.class THEN 6 ELSE 5 END AS category,
       one.maxmer_id, one.sequence_id AS sequence_id1, two.sequence_id AS sequence_id2
FROM occurrence AS one
JOIN occurrence AS two ON two.maxmer_id = one.maxmer_id
JOIN sequence AS sequence1 ON sequence1.sequence_id = one.sequence_id
JOIN sequence AS sequence2 ON sequence2.sequence_id = two.sequence_id
WHERE one.genome = 1 AND one.is_paired AND two.genome = 2
  AND (one.class = 'nested local'::occurrence_class OR two.class = 'nested local'::occurrence_class)
  AND coalesce(one.left_letter <> two.left_letter, true)
  AND coalesce(one.right_letter <> two.right_letter, true);
