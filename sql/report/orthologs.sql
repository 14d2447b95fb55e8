-- Takes layout; gives the orthologs in the order of genome 1, with where their genes lie.
SELECT gene1, name1, place1.name AS chrom1, one.start AS start1, one."end" - one.start AS length1,
       place1.origin AS origin1,
       gene2, name2, place2.name AS chrom2, two.start AS start2, two."end" - two.start AS length2,
       place2.origin AS origin2,
       score, COLUMNS(name -> name IN ('evidence', 'tied')),
       coalesce(one.description, two.description) AS description
FROM ortholog
JOIN gene AS one ON one.gene_key = gene_key1
JOIN gene AS two ON two.gene_key = gene_key2
JOIN layout AS place1 ON place1.sequence_id = one.sequence_id
JOIN layout AS place2 ON place2.sequence_id = two.sequence_id
ORDER BY gene_key1, gene_key2;
