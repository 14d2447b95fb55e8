-- Takes covered, and fills hit_coverage.
INSERT INTO hit_coverage
SELECT one.gene_key, two.gene_key, one.bases, two.bases
FROM covered AS one JOIN covered AS two ON two.gene_key = one.other_key AND two.other_key = one.gene_key
WHERE one.gene_key % 2 = 0
ORDER BY ALL;

DROP TABLE matched_region;
