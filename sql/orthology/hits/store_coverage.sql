-- Takes wanted_coverage and covered, and fills class_coverage.
DELETE FROM class_coverage;
INSERT INTO class_coverage
SELECT gene_key1, gene_key2, one.bases, two.bases, is_for_classes
FROM wanted_coverage
JOIN covered AS one ON one.gene_key = first1 AND one.other_key = first2
JOIN covered AS two ON two.gene_key = first2 AND two.other_key = first1
ORDER BY ALL;
