-- Takes new_genome, new_gene, and the pairs that were compared as four lists. Fills similarity.
-- A bit for each orthogroup, up to $last, spares joining every two genomes of every group.
INSERT INTO similarity
WITH content AS MATERIALIZED (
    SELECT place, bitstring_agg(orthogroup::BIGINT, 0, $last::BIGINT) FILTER (orthogroup >= 0) AS bits,
           count(*) FILTER (orthogroup < 0) AS unassigned
    FROM new_gene GROUP BY place
), own AS MATERIALIZED (
    SELECT place, name, bits, coalesce(bit_count(bits), 0) + unassigned AS size FROM new_genome JOIN content USING (place)
), compared AS (
    SELECT unnest($ones::INTEGER[]) AS one, unnest($others::INTEGER[]) AS other,
           unnest($orthologs::INTEGER[]) AS orthologs, unnest($identities::DOUBLE[]) AS identity
)
SELECT a.name, b.name, coalesce(bit_count(a.bits & b.bits), 0) AS shared, shared / (a.size + b.size - shared),
       orthologs, if(orthologs > 0, identity, NULL)
FROM own AS a JOIN own AS b ON a.place <> b.place
LEFT JOIN compared ON least(one, other) = least(a.place, b.place) AND greatest(one, other) = greatest(a.place, b.place)
ORDER BY a.name::VARCHAR, b.name::VARCHAR;
