-- Takes seen_pair. Gives gene_piece: genes that align best to different parts of one gene, and so are no copies of each other.
-- They follow one another on one strand. Or else both lie at the end of a sequence, and are about equally like that gene.
CREATE OR REPLACE TEMP TABLE gene_piece AS
WITH part AS MATERIALIZED (
    SELECT seen_pair.*, is_reverse, piece.length,
           seen_pair.place - 1 NOT IN (SELECT place FROM gene_place)
               OR seen_pair.place + 1 NOT IN (SELECT place FROM gene_place) AS is_last
    FROM seen_pair JOIN gene_place USING (gene_key) JOIN gene_protein AS piece USING (gene_key)
    JOIN gene_protein AS whole ON whole.gene_key = ortholog_key
    WHERE is_best AND ortholog_end - ortholog_start <= 0.95 * whole.length AND gene_place.copy <= $listed_copies
)
SELECT own.gene_key, ortholog_key, bool_or((other.length, other.gene_key) > (own.length, own.gene_key)) AS is_lesser
FROM part AS own JOIN part AS other USING (ortholog_key)
WHERE own.gene_key <> other.gene_key
  AND least(own.ortholog_end, other.ortholog_end) - greatest(own.ortholog_start, other.ortholog_start)
      <= 0.2 * least(own.ortholog_end - own.ortholog_start, other.ortholog_end - other.ortholog_start)
  AND if(abs(own.place - other.place) <= 2,
         coalesce(own.is_reverse = other.is_reverse
                  AND ((own.place < other.place) <> (own.ortholog_start < other.ortholog_start)) = own.is_reverse, true),
         own.is_last AND other.is_last AND least(own.coverage, other.coverage) >= 0.7
             AND abs(own.identity - other.identity) <= 0.15)
GROUP BY ALL;
