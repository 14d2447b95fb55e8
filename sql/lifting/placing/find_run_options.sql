-- Takes regional_locus. Gives run_option: what the path along genome 1 chooses among.
-- A gene moves only into a repeated run, and a broken locus is no option beside a sounder one there.
-- A gene without any neighbour is in no run, and would only break one.
CREATE OR REPLACE TEMP TABLE run_option AS
SELECT locus, gene, gene_order, sequence_id, start, "end", sequence, middle, cost
FROM regional_locus
WHERE cost = 0 OR is_in_repeated_run
WINDOW of_gene AS (PARTITION BY gene)
QUALIFY bool_or(has_neighbour) OVER of_gene AND disruptions = min(disruptions) OVER of_gene;
