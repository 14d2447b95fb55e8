-- Takes new_locus, and new_block in positions along its strand. Adds to locus, locus_block and locus_conflict.
CREATE OR REPLACE TEMP TABLE added_block AS
SELECT locus, new_locus.sequence, length AS sequence_length,
       if(is_reverse, length - strand_end, strand_start) AS start,
       if(is_reverse, length - strand_start, strand_end) AS "end"
FROM new_block JOIN new_locus USING (locus) JOIN target_sequence USING (sequence);

INSERT INTO locus
WITH extent AS (
    SELECT locus, sequence_length, min(start) AS start, max("end") AS "end", sum("end" - start) AS aligned_bases
    FROM added_block GROUP BY ALL
)
SELECT locus, gene, sequence, extent.start, extent."end", aligned_bases,
       score + $nem_weight * nem_score, significance, identity, coverage, score, disruptions,
       least(extent.start, sequence_length - extent."end") < source_gene."end" - source_gene.start,
       $is_from_interval
FROM new_locus JOIN extent USING (locus) JOIN source_gene USING (gene);

INSERT INTO locus_block
WITH within_circle AS (
    SELECT locus, sequence, (start + sequence_length) % sequence_length AS first, first + "end" - start AS stop
    FROM added_block
)
SELECT locus, sequence, first, stop, unnest(generate_series(first >> 10, (stop - 1) >> 10)) FROM within_circle;

-- Two loci conflict if they share much of what they align, unless their genes overlap likewise in genome 1.
INSERT INTO locus_conflict
WITH overlap AS (
    SELECT added.locus, earlier.locus AS rival,
           sum(least(added."end", earlier."end") - greatest(added.start, earlier.start)) AS bases
    FROM locus_block AS added JOIN locus_block AS earlier USING (sequence, bin)
    WHERE added.locus >= (SELECT min(locus) FROM added_block) AND earlier.locus < added.locus
      AND least(added."end", earlier."end") > greatest(added.start, earlier.start)
      AND greatest(added.start, earlier.start) >> 10 = bin  -- each overlap counts in its first bin only
    GROUP BY ALL
)
SELECT unnest([overlap.locus, rival]), unnest([rival, overlap.locus])
FROM overlap
JOIN locus AS locus1 USING (locus)
JOIN locus AS locus2 ON locus2.locus = rival
JOIN source_gene AS gene1 ON gene1.gene = locus1.gene
JOIN source_gene AS gene2 ON gene2.gene = locus2.gene
WHERE overlap.bases >= $conflict_overlap * least(locus1.aligned_bases, locus2.aligned_bases)
  AND (gene1.gene = gene2.gene
       OR gene1.sequence_id <> gene2.sequence_id
       OR least(gene1."end", gene2."end") - greatest(gene1.start, gene2.start) < $source_overlap * overlap.bases);
