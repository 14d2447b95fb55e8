-- Takes gene_span. Gives bin_size, and its one value: the width of a bin of the genome, and of a slice of a maxmer.
CREATE OR REPLACE TEMP TABLE bin_size AS
SELECT least(greatest(coalesce(median("end" - start), 0) / 2, $narrowest), $widest)::BIGINT AS width FROM gene_span;

SELECT width FROM bin_size;
