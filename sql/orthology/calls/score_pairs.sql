-- Takes evidence_pair and the neighbours. Gives scored_pair: each pair with the number of calls that join a neighbour of its
-- gene 1 to a neighbour of its gene 2, its score, and whether it may be called.
CREATE OR REPLACE TEMP TABLE scored_pair AS
WITH search_space AS (
    SELECT greatest(count_if(genome = 1) * count_if(genome = 2), 1) AS gene_pairs FROM gene
), clear AS (
    SELECT least(count(DISTINCT gene_key1), count(DISTINCT gene_key2)) AS genes
    FROM evidence_pair
    WHERE greatest(nucleotide_bits, protein_bits) >= log2((FROM search_space) / $chance_calls)
), without_context AS (
    SELECT log2(gene_pairs / ($chance_calls + $false_discovery_rate * clear.genes)) AS cutoff FROM search_space, clear
), weighed AS (
    SELECT evidence_pair.*, cutoff,
           coalesce(agreeing.calls, 0)::INTEGER AS neighbours,
           flanked_pair.gene_key1 NOT NULL AS is_flanked,
           greatest(nucleotide_bits, protein_bits) AS best_bits,
           uncorrected_bits + $nucleotide_weight * nucleotide_bits AS sequence_score,
           neighbours / 100 AS tie_breaker  -- below the last digit of context_score
    FROM evidence_pair
    LEFT JOIN agreeing_calls('evidence_pair') AS agreeing USING (gene_key1, gene_key2)
    LEFT JOIN flanked_pair USING (gene_key1, gene_key2)
    CROSS JOIN without_context
)
SELECT gene_key1, gene_key2, rank1, rank2, nucleotide_bits, identity, neighbours,
       round(sequence_score * (1 + $neighbour_bonus * least(neighbours, $enough_neighbours)), 1) AS context_score,
       context_score + tie_breaker AS score,
       is_flanked OR best_bits >= cutoff
           OR (neighbours > 0 AND best_bits >= $min_bits + $bits_per_neighbour * ($neighbours_at_min_bits - neighbours))
           AS is_eligible
FROM weighed;
