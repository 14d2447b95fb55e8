-- Without --keep all: the view em has its columns, but reading it fails rather than seem empty.
CREATE VIEW em AS
WITH refusal AS MATERIALIZED (
    SELECT error('The ems were not kept in this database. Compare again with --keep all.')::VARCHAR AS text
    FROM comparison
)
SELECT text AS chrom1, text::BIGINT AS start1, text::BIGINT AS end1,
       text AS chrom2, text::BIGINT AS start2, text::BIGINT AS end2,
       text AS strand, text::BIGINT AS length, text::INTEGER AS category, text::BIGINT AS maxmer_id,
       text::INTEGER AS sequence_id1, text::INTEGER AS sequence_id2
FROM refusal
WHERE text IS NOT NULL;
