-- For calls that a release without co-orthologs stored. Gives their evidence, the alignments that they want, and
-- temporary tables that hide the stored ones.
CREATE OR REPLACE TEMP TABLE nucleotide_hit AS
SELECT gene_key1, gene_key2, nucleotide_bits FROM candidate WHERE nucleotide_bits > 0;
CREATE OR REPLACE TEMP TABLE wanted_pair AS
SELECT gene_key1 AS gene_key, gene_key2 AS other_key, 0 AS diagonal FROM candidate WHERE is_called;
CREATE OR REPLACE TEMP TABLE co_ortholog AS FROM co_ortholog LIMIT 0;
CREATE OR REPLACE TEMP TABLE broken_model AS FROM broken_model LIMIT 0;
