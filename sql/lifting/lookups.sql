-- :list_settled Gives the units whose locus needs no further search: whole, and among neighbours or all but identical.
-- One that is much longer than its unit may join two tandem copies, as a nem shows each stretch in only one of them.
SELECT unit FROM placed JOIN locus USING (locus) JOIN unit USING (unit)
WHERE coverage >= 0.9 AND locus."end" - locus.start < 1.5 * (unit."end" - unit.start) + 500
  AND (neighbours >= $enough_neighbours OR identity >= 0.97);
-- :find_clear Gives clear_locus: those that are no chance likeness, and more than a shared domain.
CREATE OR REPLACE TEMP TABLE clear_locus AS
SELECT locus FROM locus WHERE bits >= $floor AND (coverage >= $least_coverage OR is_cut);
-- :drop_loci Forgets the loci of the $units.
DELETE FROM locus WHERE unit IN (SELECT unnest($units::BIGINT[]));
DELETE FROM placed WHERE locus NOT IN (SELECT locus FROM locus);
DELETE FROM locus_block WHERE locus NOT IN (SELECT locus FROM locus);
-- :list_placed Gives each placed unit with its locus and its agreeing neighbours.
SELECT slot, locus, neighbours FROM placed;
-- :list_displaced Gives the units that have no place, though they have a locus: another unit took it.
SELECT DISTINCT slot FROM eligible_locus ANTI JOIN placed USING (slot);
-- :list_free Gives the loci near the end of a sequence that no placed one rules out, the best first.
SELECT locus FROM locus ANTI JOIN placed USING (locus)
WHERE is_cut AND bits >= 20 AND locus NOT IN (SELECT other FROM conflict SEMI JOIN placed USING (locus))
ORDER BY weight DESC, locus;
-- :open_copies Takes the loci $parts as placed. Opens the free loci that are nearly as good as their unit's, each in a slot of its own.
INSERT INTO open_locus
SELECT -1 - own.locus, own.locus, own.weight, 0, true
FROM locus AS own SEMI JOIN clear_locus USING (locus) JOIN placed ON slot = own.unit JOIN locus AS first ON first.locus = placed.locus
WHERE own.locus <> first.locus AND own.coverage >= $coverage AND own.bits >= $share * first.bits
  AND own.locus NOT IN (SELECT unnest($parts::BIGINT[]) UNION ALL SELECT other FROM conflict
                        WHERE locus IN (SELECT locus FROM placed UNION ALL SELECT unnest($parts::BIGINT[])));
-- :list_copies Gives the loci that were taken as further copies, the best first.
SELECT locus FROM placed JOIN locus USING (locus) WHERE slot < 0 ORDER BY weight DESC, locus;
-- :store Takes new_lifted_gene, and replaces the table lifted_gene.
DELETE FROM lifted_gene;
INSERT INTO lifted_gene BY NAME FROM new_lifted_gene;
-- :inputs Gives what the stored genomes were read from, whether each has genes, and lifted ones, and the shortest match sought.
SELECT file_sha256, coalesce(included, excluded) IS NULL AND strands = 'both' AND EXISTS (FROM segment),
       annotation.genome NOT NULL, EXISTS (FROM lifted_gene), min_length
FROM comparison, genome LEFT JOIN annotation USING (genome) ORDER BY genome.genome;
-- :gaps Gives the runs of N in genome $genome, in order.
SELECT sequence_id, start, "end" FROM gap JOIN sequence USING (sequence_id)
WHERE genome = $genome ORDER BY ALL;
-- :count_anchors Gives the number of the nems whose string has at most $most.
SELECT coalesce(sum(non_nested1 * non_nested2), 0) FROM maxmer WHERE non_nested1 * non_nested2 <= $most;
-- :has_fates Tells whether the genes of genome 2 were lifted.
SELECT EXISTS (FROM lifted_gene);
