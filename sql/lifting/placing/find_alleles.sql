-- Takes regional_locus and placed_locus. Gives allele: the copies that are alleles or homoeologs, and no paralogs.
-- Such a copy lies in a repeated run, in a second region. Of a gene's tandem copies there, only the best counts.
CREATE OR REPLACE TEMP TABLE allele AS
WITH taken AS MATERIALIZED (
    SELECT regional_locus.*, slot < 0 AS is_copy FROM regional_locus JOIN placed_locus USING (locus)
)
SELECT own.locus FROM taken AS own
ANTI JOIN taken AS other
    ON other.gene = own.gene AND other.sequence = own.sequence
    AND abs(other.middle - own.middle) <= $neighbour_reach
    AND (NOT other.is_copy OR (other.score, -other.locus) > (own.score, -own.locus))
WHERE own.is_copy AND own.is_in_repeated_run;
