-- Takes gene. Fills genome_content, with $bits bits for each kind of group.
-- They spare the view similarity from joining every two genomes of every group.
INSERT INTO genome_content
WITH orthogroup_bit AS (
    SELECT orthogroup, row_number() OVER (ORDER BY orthogroup) - 1 AS position FROM orthogroup
), lineal_bit AS (
    SELECT lineal_group, row_number() OVER (ORDER BY lineal_group) - 1 AS position
    FROM (SELECT DISTINCT lineal_group FROM gene WHERE lineal_group IS NOT NULL)
)
SELECT genome,
       coalesce(bitstring_agg(orthogroup_bit.position, 0, $bits::BIGINT - 1), bitstring('0', $bits::INTEGER)) AS orthogroups,
       coalesce(bitstring_agg(lineal_bit.position, 0, $bits::BIGINT - 1), bitstring('0', $bits::INTEGER)),
       bit_count(orthogroups) + count(*) - count(orthogroup)
FROM gene LEFT JOIN orthogroup_bit USING (orthogroup) LEFT JOIN lineal_bit USING (lineal_group)
GROUP BY genome ORDER BY genome;
