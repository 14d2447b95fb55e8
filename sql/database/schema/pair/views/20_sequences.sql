-- The intervals of gaps and of genes.
CREATE OR REPLACE VIEW gap AS
SELECT sequence_id, coalesce(lag("end") OVER (PARTITION BY sequence_id ORDER BY start), 0) AS start,
       bounds.start AS "end"
FROM (SELECT sequence_id, start, "end" FROM segment
      UNION ALL SELECT sequence_id, length, length FROM sequence) AS bounds
QUALIFY coalesce(lag(bounds."end") OVER (PARTITION BY sequence_id ORDER BY bounds.start), 0) < bounds.start;
COMMENT ON VIEW gap IS 'Each run of N or other letters that match nothing';
COMMENT ON COLUMN gap.sequence_id IS 'Its sequence';
COMMENT ON COLUMN gap.start IS '0-based start';
COMMENT ON COLUMN gap."end" IS 'Half-open end';

CREATE OR REPLACE VIEW gene_span AS
SELECT gene_key, gene.genome, sequence_id, start, least("end", length) AS "end"
FROM gene JOIN sequence USING (sequence_id) ANTI JOIN gene_part USING (gene_key)
UNION ALL
SELECT gene_key, gene.genome, sequence_id, 0, "end" - length
FROM gene JOIN sequence USING (sequence_id) ANTI JOIN gene_part USING (gene_key)
WHERE "end" > length
UNION ALL
SELECT gene_key, genome, sequence_id, start, "end" FROM gene_part JOIN sequence USING (sequence_id);
COMMENT ON VIEW gene_span IS 'The intervals that each gene covers: one, two for a gene across the origin, or its parts';
COMMENT ON COLUMN gene_span.gene_key IS 'Its gene';
COMMENT ON COLUMN gene_span.genome IS '1 or 2';
COMMENT ON COLUMN gene_span.sequence_id IS 'Its sequence';
COMMENT ON COLUMN gene_span.start IS '0-based start';
COMMENT ON COLUMN gene_span."end" IS 'Half-open end';
