-- Which genome has which group. A filter on a group or a genome reaches the tables.
CREATE OR REPLACE VIEW coding_sequence AS SELECT gene_key, bases FROM gene_allele JOIN allele USING (allele);
COMMENT ON VIEW coding_sequence IS 'The DNA of each protein, in the genomes that have DNA';
COMMENT ON COLUMN coding_sequence.gene_key IS 'Its gene';
COMMENT ON COLUMN coding_sequence.bases IS 'The spliced CDS from its first whole codon, with the stop codon if it has one. N stands for any unknown base';

CREATE OR REPLACE VIEW pangenome_presence AS
WITH row_label AS (
    SELECT orthogroup, false AS is_unassigned FROM orthogroup
    UNION ALL
    -- The pieces of a gene are told by a relative's whole gene, and count in the row of that.
    SELECT label, true FROM unassigned_gene
    ANTI JOIN (SELECT unnest([gene_key, piece_of]) AS gene_key FROM gene WHERE piece_of IS NOT NULL) AS piece USING (gene_key)
), speaker AS (
    -- A genome's soundest gene speaks for it, and of those the longest.
    SELECT coalesce(orthogroup, label) AS orthogroup, genome,
           arg_min(gene_key, (CASE status WHEN 'sound' THEN 0 WHEN 'partial' THEN 1 ELSE 2 END::BIGINT << 60) - (length::BIGINT << 32) + gene_key) AS gene_key
    FROM gene LEFT JOIN unassigned_gene USING (gene_key) GROUP BY 1, 2
), annotated AS (
    -- Where a lift missed a part that nothing hides, what it found may be a mere remnant.
    SELECT speaker.orthogroup, speaker.genome,
           CASE WHEN status = 'sound' THEN 'present' WHEN cause = 'a part was not found' THEN 'unknown' ELSE status END AS status,
           cause, chrom, start, "end", strand
    FROM speaker JOIN gene USING (gene_key)
)
SELECT orthogroup, genome, coalesce(sought.status, best.status, 'unknown') AS status,
       CASE WHEN sought.status IS NOT NULL THEN sought.cause WHEN best.status IS NOT NULL THEN best.cause ELSE 'no DNA to search' END AS cause,
       CASE WHEN sought.status IS NULL THEN best.chrom ELSE sought.chrom END AS chrom,
       CASE WHEN sought.status IS NULL THEN best.start ELSE sought.start END AS start,
       CASE WHEN sought.status IS NULL THEN best."end" ELSE sought."end" END AS "end",
       CASE WHEN sought.status IS NULL THEN best.strand ELSE sought.strand END AS strand,
       is_unassigned
FROM (SELECT orthogroup, genome, is_unassigned FROM row_label, genome) AS cell
LEFT JOIN annotated AS best USING (orthogroup, genome) LEFT JOIN sought_group AS sought USING (orthogroup, genome);
COMMENT ON VIEW pangenome_presence IS 'The rows of presence, and the like for each unassigned gene that is not one of several pieces. They make gene_presence_absence.csv';
COMMENT ON COLUMN pangenome_presence.orthogroup IS 'The orthogroup, or the label of an unassigned gene';
COMMENT ON COLUMN pangenome_presence.genome IS 'As in presence';
COMMENT ON COLUMN pangenome_presence.status IS 'As in presence';
COMMENT ON COLUMN pangenome_presence.cause IS 'As in presence';
COMMENT ON COLUMN pangenome_presence.chrom IS 'As in presence';
COMMENT ON COLUMN pangenome_presence.start IS 'As in presence';
COMMENT ON COLUMN pangenome_presence."end" IS 'As in presence';
COMMENT ON COLUMN pangenome_presence.strand IS 'As in presence';
COMMENT ON COLUMN pangenome_presence.is_unassigned IS 'Whether the row is of an unassigned gene';

CREATE OR REPLACE VIEW presence AS SELECT * EXCLUDE (is_unassigned) FROM pangenome_presence WHERE NOT is_unassigned;
COMMENT ON VIEW presence IS 'The status of each orthogroup in each genome';
COMMENT ON COLUMN presence.orthogroup IS 'The orthogroup';
COMMENT ON COLUMN presence.genome IS 'The genome';
COMMENT ON COLUMN presence.status IS 'present, unannotated, broken, partial, absent or unknown';
COMMENT ON COLUMN presence.cause IS 'Why, in a few words; NULL if it is present';
COMMENT ON COLUMN presence.chrom IS 'Where the gene lies. For one that is absent or unknown, where its neighbours put it. NULL, like start and end, if there is no such place';
COMMENT ON COLUMN presence.start IS '0-based';
COMMENT ON COLUMN presence."end" IS 'Exclusive';
COMMENT ON COLUMN presence.strand IS '+, - or NULL';
