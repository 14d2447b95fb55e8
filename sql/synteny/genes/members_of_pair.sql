-- Takes co_ortholog. Gives the temporary table family_member: each gene that has an ortholog.
-- Two genes of one family on different sides are a row of ortholog_pair. Those of a call share a call_id.
-- A protein without a position is alone on its sequence, so it joins no chain.
CREATE OR REPLACE TEMP TABLE family_member AS
SELECT 0 AS genome_pair, gene.genome AS side, gene_key, family,
       if(is_called, least(gene_key, ortholog_key), NULL) AS call_id,
       sequence_id, sequence.name AS chrom, start, "end", strand::VARCHAR AS strand
FROM co_ortholog JOIN gene USING (gene_key) JOIN sequence USING (sequence_id);
