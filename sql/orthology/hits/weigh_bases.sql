-- Takes the genomes' bases. Gives the bits that one matching base is worth.
WITH genome1_size AS MATERIALIZED (
    SELECT ((sum("end" - start) + 31) // 32)::BIGINT AS chunks FROM segment JOIN sequence USING (sequence_id) WHERE genome = 1
), counted AS NOT MATERIALIZED (
    -- A chunk holds 32 bases of two bits each. C and G are the two bases whose bits differ.
    SELECT chunk, bit_count(xor(bits, bits >> 1) & '0x5555555555555555'::BIGINT) AS strong_bases FROM bases
), composition AS (
    SELECT avg(strong_bases) / 32 AS gc FROM counted, genome1_size WHERE chunk < chunks
    UNION ALL
    SELECT avg(strong_bases) / 32 FROM counted, genome1_size WHERE chunk >= chunks
)
-- From the chance that two random bases match, one from each genome, which is taken as at least a quarter.
SELECT -log2(greatest(min(gc) * max(gc) + (1 - min(gc)) * (1 - max(gc)), 0.5) / 2) AS bits_per_base
FROM composition;
