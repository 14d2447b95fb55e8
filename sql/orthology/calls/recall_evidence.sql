-- Takes the calls of a file of format 1, which holds no co-orthologs. Gives nucleotide_hit; wanted_pair, the alignments
-- of the calls; and empty temporary tables that hide the stored ones, since the file is not changed.
CREATE OR REPLACE TEMP TABLE nucleotide_hit AS
SELECT gene_key1, gene_key2, nucleotide_bits FROM candidate WHERE nucleotide_bits > 0;

CREATE OR REPLACE TEMP TABLE wanted_pair AS
SELECT gene_key1 AS gene_key, gene_key2 AS other_key FROM candidate WHERE is_called;

CREATE OR REPLACE TEMP TABLE co_ortholog AS FROM co_ortholog LIMIT 0;
CREATE OR REPLACE TEMP TABLE broken_model AS FROM broken_model LIMIT 0;
CREATE OR REPLACE TEMP TABLE call_confidence AS FROM call_confidence LIMIT 0;
