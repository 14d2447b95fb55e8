-- Takes wish. Two clusters merge if each is the other's strongest wish. Those that may follow, and wish most for either,
-- go with them, or else a family of n copies would take n rounds. Gives the number of genes that moved.
WITH best AS MATERIALIZED (
    FROM (SELECT one, two, strength, unnest([one, two]) AS own, unnest([two, one]) AS partner, unnest(may_follow) AS follows FROM wish)
    QUALIFY row_number() OVER (PARTITION BY own ORDER BY strength DESC, one, two) = 1
), mutual AS MATERIALIZED (
    SELECT own, one AS label FROM best QUALIFY count(*) OVER (PARTITION BY one, two) = 2
)
UPDATE tip SET cluster = label
FROM (FROM mutual UNION SELECT best.own, label FROM best JOIN mutual ON mutual.own = partner WHERE follows)
WHERE cluster = own AND own <> label;
