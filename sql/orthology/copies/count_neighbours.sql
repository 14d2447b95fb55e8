-- Takes member. Gives member_neighbours: of the $reach called genes on either side of the ortholog, how many
-- have their partner among the $reach called genes on either side of the member.
CREATE OR REPLACE TEMP TABLE member_neighbours AS
WITH call AS (
    SELECT unnest([gene_key1, gene_key2]) AS gene_key, unnest([gene_key2, gene_key1]) AS partner_key
    FROM candidate WHERE is_called
), placed AS (
    SELECT gene_key, sequence_id, partner_key,
           count(partner_key) OVER (PARTITION BY sequence_id ORDER BY gene_key) AS calls_so_far
    FROM gene LEFT JOIN call USING (gene_key)
), nearby AS (
    SELECT own.gene_key, other.gene_key AS near_key, other.partner_key
    FROM placed AS own
    CROSS JOIN generate_series(-$reach, $reach) AS steps(step)
    JOIN placed AS other ON other.sequence_id = own.sequence_id AND other.calls_so_far = own.calls_so_far + step
    WHERE other.partner_key NOT NULL AND other.gene_key <> own.gene_key
      AND (step > -$reach OR own.partner_key NOT NULL)
)
SELECT ortholog_key, member.gene_key, count(*) AS neighbours
FROM member
JOIN nearby AS one ON one.gene_key = ortholog_key
JOIN nearby AS two ON two.gene_key = member.gene_key AND two.near_key = one.partner_key
GROUP BY ALL;
