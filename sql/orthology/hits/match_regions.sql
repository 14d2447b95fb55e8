-- Takes genic_slice, for the maxmers from $first to before $stop. Adds to matched_region the part of each nem that
-- lies inside two genes, as each gene sees it. The first of identical genes stands for them all.
-- Like slices of the other gene are counted as copies, so that repeats are never paired one by one.
INSERT INTO matched_region
WITH batch AS NOT MATERIALIZED (
    FROM genic_slice WHERE maxmer_id >= $first AND maxmer_id < $stop
), own AS MATERIALIZED (
    FROM batch
    SEMI JOIN (SELECT maxmer_id FROM batch GROUP BY ALL HAVING min(genome_of(gene_key)) <> max(genome_of(gene_key))) USING (maxmer_id)
    ANTI JOIN (FROM identical_gene WHERE gene_key <> first_key) USING (gene_key)
), other AS (
    SELECT maxmer_id, slice, gene_key, low, high, count(*) AS copies FROM own GROUP BY ALL
), region AS (
    SELECT own.gene_key, other.gene_key AS other_key, copies,
           greatest(own.low, other.low) AS shared_low, least(own.high, other.high) AS shared_high,
           slice_start + if(is_reverse, own.high - shared_high, shared_low - own.low) AS start
    FROM own
    JOIN other ON other.maxmer_id = own.maxmer_id AND other.slice = own.slice
              AND genome_of(other.gene_key) = 3 - genome_of(own.gene_key)
)
SELECT gene_key, other_key, start, shared_high - shared_low, copies
FROM region
WHERE shared_low < shared_high;
