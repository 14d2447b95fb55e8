-- Takes new_source_gene and new_target_sequence. Gives source_gene, target_sequence, and the empty tables that the
-- other steps fill.

-- `sequence` counts the sequences of genome 2 from 0.
CREATE OR REPLACE TEMP TABLE target_sequence AS SELECT sequence, sequence_id, length FROM new_target_sequence;

-- gene_order numbers the genes along genome 1. Its sequences lie far apart in it, so no neighbours cross an end.
CREATE OR REPLACE TEMP TABLE source_gene AS
SELECT gene, sequence_id, is_reverse, start, "end", has_protein,
       (sequence_id << 32) + row_number() OVER (PARTITION BY sequence_id ORDER BY start, gene) AS gene_order
FROM new_source_gene;

-- The candidate loci, on the forward strand of genome 2.
CREATE OR REPLACE TEMP TABLE locus (
    locus BIGINT, gene BIGINT, sequence BIGINT, start BIGINT, "end" BIGINT, aligned_bases BIGINT,
    score DOUBLE, significance DOUBLE, identity DOUBLE, coverage DOUBLE,
    alignment_score DOUBLE,  -- without the nems
    disruptions BIGINT,  -- frameshifts, premature stop codons and a lost start codon
    is_near_end BOOLEAN,  -- of its sequence, so that the rest of the gene may lie on another
    is_from_interval BOOLEAN  -- it was found between the gene's neighbours
);

-- What each locus aligns, once for each bin of 1,024 bases that it touches.
CREATE OR REPLACE TEMP TABLE locus_block (locus BIGINT, sequence BIGINT, start BIGINT, "end" BIGINT, bin BIGINT);

-- Two loci of which only one can be chosen, in both orders.
CREATE OR REPLACE TEMP TABLE locus_conflict (locus BIGINT, rival BIGINT);

-- A slot takes one locus. It is the number of a gene, or below 0 for a further copy.
CREATE OR REPLACE TEMP TABLE placed_locus (slot BIGINT, locus BIGINT, neighbours BIGINT);
