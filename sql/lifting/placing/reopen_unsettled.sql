-- Takes source_gene, locus and placed_locus. Gives unsettled_gene: the proteins to seek again. Forgets their loci.
-- A locus is settled if it is whole, and among neighbours or all but identical. One that is much longer than its gene
-- is not: it may join two tandem copies, since a nem shows each stretch in only one of them.
CREATE OR REPLACE TEMP TABLE unsettled_gene AS
WITH settled AS (
    SELECT gene FROM placed_locus JOIN locus USING (locus) JOIN source_gene USING (gene)
    WHERE coverage >= $whole_coverage
      AND (neighbours >= $enough_neighbours OR identity >= $settled_identity)
      AND locus."end" - locus.start < $settled_growth * (source_gene."end" - source_gene.start) + $settled_reach
)
SELECT gene FROM source_gene ANTI JOIN settled USING (gene) WHERE has_protein;

DELETE FROM locus WHERE gene IN (FROM unsettled_gene);
DELETE FROM placed_locus WHERE locus NOT IN (SELECT locus FROM locus);
DELETE FROM locus_block WHERE locus NOT IN (SELECT locus FROM locus);
