-- Takes layout; gives the orthologs in the order of genome 1, with their evidence and where their genes lie.
-- Numbers are rounded as the page shows them, which keeps it small.
-- Without $has_dna, a protein that has no place lies on a sequence named after its gene, which is not shown.
SELECT gene1, name1, if($has_dna OR place1.name NOT IN (gene1, gene1 || ' (unplaced)'), place1.name, NULL) AS chrom1,
       one.start AS start1, one."end" - one.start AS length1, place1.origin AS origin1,
       gene2, name2, if($has_dna OR place2.name NOT IN (gene2, gene2 || ' (unplaced)'), place2.name, NULL) AS chrom2,
       two.start AS start2, two."end" - two.start AS length2, place2.origin AS origin2,
       if(copy1.copies > 1, 'many', 'one') || if(copy2.copies > 1, '-to-many', '-to-one') AS relation,
       confidence, (100 * identity)::INTEGER AS identity,
       score::BIGINT AS score, greatest(runner_up1, runner_up2)::BIGINT AS runner_up,
       nucleotide_bits::BIGINT AS nucleotide_bits, protein_bits::BIGINT AS protein_bits, ortholog.neighbours,
       (100 * coverage1)::INTEGER AS percent1, (100 * coverage2)::INTEGER AS percent2,
       coalesce(one.description, two.description) AS description
FROM ortholog
JOIN gene AS one ON one.gene_key = gene_key1
JOIN gene AS two ON two.gene_key = gene_key2
JOIN layout AS place1 ON place1.sequence_id = one.sequence_id
JOIN layout AS place2 ON place2.sequence_id = two.sequence_id
LEFT JOIN co_ortholog AS copy1 ON copy1.gene_key = gene_key1
LEFT JOIN co_ortholog AS copy2 ON copy2.gene_key = gene_key2
ORDER BY gene_key1, gene_key2;
