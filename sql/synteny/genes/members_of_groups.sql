-- Takes chained_genomes and the trees. Gives family_member as members_of_pair does, for each pair of genomes.
-- A family is the genes below one speciation at the last common ancestor of the two, and a call a lineal group.
CREATE OR REPLACE TEMP TABLE family_member AS
WITH last_ancestor AS (
    SELECT genome_pair, arg_max(one.ancestor, one.depth) AS species_node
    FROM chained_genomes
    JOIN species_ancestor AS one ON one.node = genome1
    JOIN species_ancestor AS two ON two.node = genome2 AND two.ancestor = one.ancestor
    GROUP BY genome_pair
), sided AS (
    SELECT genome_pair, species_node, unnest([1, 2]) AS side, unnest([genome1, genome2]) AS genome
    FROM chained_genomes JOIN last_ancestor USING (genome_pair)
), placed AS MATERIALIZED (
    SELECT * FROM sided JOIN gene USING (genome) WHERE chrom IS NOT NULL
)
SELECT genome_pair, side, gene_key, first_leaf AS family, lineal_group AS call_id,
       dense_rank() OVER (ORDER BY chrom) AS sequence_id, chrom, start, "end", strand
FROM placed JOIN gene_tree_node USING (orthogroup, species_node)
WHERE event = 'speciation' AND leaf >= first_leaf AND leaf < end_leaf;
