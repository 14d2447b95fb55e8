-- Takes piece. Adds to matched_region the part of each nem that lies inside two genes, as each gene sees it.
-- Like pieces of the other gene are counted as copies, so that repeats are never paired one by one.
INSERT INTO matched_region
WITH own AS MATERIALIZED (FROM piece),
other AS (
    SELECT maxmer_id, slice, genome, gene_key, low, high, count(*) AS copies FROM own GROUP BY ALL
), region AS (
    SELECT own.gene_key, other.gene_key AS other_key, own.start, own.length, own.is_reverse, copies,
           greatest(own.low, other.low) AS low, least(own.high, other.high) AS high
    FROM own
    JOIN other ON other.maxmer_id = own.maxmer_id AND other.slice = own.slice AND other.genome = 3 - own.genome
)
SELECT gene_key, other_key, start + if(is_reverse, length - high, low), high - low, copies
FROM region
WHERE low < high;
