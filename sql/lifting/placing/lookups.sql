-- :list_nem_anchors Gives the anchors of the nems.
SELECT gene, strand_id, gene_start, target_start, length, score, is_nem FROM nem_anchor;
-- :drop_nem_anchors Frees their memory.
DROP TABLE nem_anchor;
-- :count_open Gives the number of loci that may still be chosen.
SELECT count(*) FROM open_locus;
-- :list_unsettled Gives the genes that are sought again.
SELECT gene FROM unsettled_gene;
-- :list_intervals Gives the intervals in which genes are expected.
SELECT gene, strand_id, start, "end", flank_identity FROM expected_interval ORDER BY gene, strand_id, start;
-- :list_placed Gives each placed gene with its locus and its number of neighbours.
SELECT slot, locus, neighbours FROM placed_locus;
-- :list_displaced Gives the genes that are not placed, though they have a locus: another gene took it.
SELECT DISTINCT slot FROM eligible_locus ANTI JOIN placed_locus USING (slot);
-- :list_possible_parts Gives the loci that may hold the rest of a gene, the best first.
SELECT locus FROM possible_part ORDER BY score DESC, locus;
-- :list_copies Gives the loci that were taken as further copies, the best first.
SELECT locus FROM placed_locus JOIN locus USING (locus) WHERE slot < 0 ORDER BY score DESC, locus;
-- :list_contested Gives the loci that one placed rival keeps from their genes, the best first.
SELECT locus, rival, neighbours FROM contested_locus ORDER BY score DESC, locus;
-- :list_run_options Gives the loci among which runs of genes choose, in the order of genome 1.
SELECT locus, gene, sequence_id, start, "end", sequence, middle, cost FROM run_option ORDER BY gene_order, cost, locus;
-- :list_alleles Gives the copies that are alleles or homoeologs.
SELECT locus FROM allele;
-- :list_closer Gives the free loci that are more alike than their genes' placed ones, with those.
SELECT locus, placed FROM closer_locus ORDER BY locus;
