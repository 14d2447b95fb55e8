-- Takes the maxmers from $first to before $stop. Gives the temporary view occurrence_in_gene: the part of each
-- occurrence that lies inside a gene, from low to high in the maxmer's own coordinates. Those make the two
-- strands alike. Long maxmers are cut into slices, so that genes meet only the genes across from them.
-- As a table, every batch would be kept, and spilled to disk, until the transaction ends.
SET VARIABLE first = $first;
SET VARIABLE stop = $stop;
SET VARIABLE width = $width;
SET VARIABLE with_nested = $with_nested;
CREATE OR REPLACE TEMP VIEW occurrence_in_gene AS
WITH chosen AS NOT MATERIALIZED (
    SELECT *, strand = '-'::strand AS is_reverse
    FROM occurrence
    WHERE maxmer_id >= getvariable('first') AND maxmer_id < getvariable('stop') AND is_paired
      AND (getvariable('with_nested') OR class <> 'nested local'::occurrence_class)
), sliced AS (
    SELECT *, 0 AS slice FROM chosen
    UNION ALL
    SELECT *, unnest(range(getvariable('width'), length, getvariable('width')))
    FROM chosen WHERE length > getvariable('width')
), located AS (
    SELECT *, least(slice + getvariable('width'), length) AS slice_end,
           start + if(is_reverse, length - slice_end, slice) AS slice_start
    FROM sliced
)
SELECT maxmer_id, slice, genome, gene_key, located.start, length, is_reverse, class, left_letter, right_letter,
       greatest(slice, if(is_reverse, located.start + length - gene_bin."end", gene_bin.start - located.start)) AS low,
       least(slice_end, if(is_reverse, located.start + length - gene_bin.start, gene_bin."end" - located.start)) AS high
FROM located
JOIN gene_bin ON gene_bin.bin = (sequence_id::BIGINT << 32) + slice_start // getvariable('width')
WHERE low < high;
