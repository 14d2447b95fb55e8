-- Takes open_locus and locus_conflict. Deletes from open_locus.
-- DNA also scores what a protein cannot, such as a pseudogene's old introns. So only better neighbours let a gene
-- without a protein take the best locus of a protein that is whole there.
DELETE FROM open_locus WHERE locus IN (
    WITH best AS (
        SELECT arg_max(locus, (score, -locus)) AS locus, arg_max(neighbours, (score, -locus)) AS neighbours
        FROM open_locus JOIN source_gene ON gene = slot
        WHERE has_protein GROUP BY slot
    )
    SELECT other.locus
    FROM best JOIN locus USING (locus) JOIN locus_conflict USING (locus)
    JOIN open_locus AS other ON other.locus = rival
    JOIN source_gene AS other_gene ON other_gene.gene = other.slot
    WHERE coverage >= $whole_coverage AND NOT other_gene.has_protein
      AND best.neighbours >= least(other.neighbours, $enough_neighbours)
);
