-- Takes syntenic_interval. Gives hole: for each gene that lies in conserved order but has no syntenic call, the widest space
-- between genes where its ortholog should lie, if there is room for one. A gene that merely moved leaves no room behind.
CREATE OR REPLACE TEMP TABLE hole AS
WITH space AS (
    SELECT rank, sequence_id, "end" AS start, lead(start) OVER (ORDER BY rank) AS "end"
    FROM ranked_gene JOIN gene USING (gene_key)
), inside AS (
    SELECT gene_key, unnest(range(low, high)) AS rank FROM syntenic_interval
)
SELECT gene_key, space.sequence_id, space.start, space."end"
FROM inside
JOIN space USING (rank)
JOIN gene USING (gene_key)
WHERE space."end" - space.start >= $min_room * (gene."end" - gene.start)
QUALIFY row_number() OVER (PARTITION BY gene_key ORDER BY space."end" - space.start DESC, rank) = 1;
