-- Takes strong_locus and locus_conflict. Adds to placed_locus: a gene that is not yet placed takes its best strong
-- locus, if no other gene's is better there. This only gives the first neighbours to count.
INSERT INTO placed_locus
WITH best AS MATERIALIZED (
    SELECT gene, arg_max(locus, (score, -locus)) AS locus, max(score) AS score
    FROM locus SEMI JOIN strong_locus USING (locus) ANTI JOIN placed_locus ON slot = gene
    GROUP BY gene
), beaten AS (
    SELECT own.locus FROM best AS own JOIN locus_conflict USING (locus) JOIN best AS other ON other.locus = rival
    WHERE (other.score, -other.locus) > (own.score, -own.locus)
    UNION ALL
    SELECT rival FROM placed_locus JOIN locus_conflict USING (locus)
)
SELECT gene, locus, 0 FROM best ANTI JOIN beaten USING (locus);
