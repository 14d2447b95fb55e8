-- Takes chosen_group, gene and presence. Gives exported_gene: the sound genes of each marker, under its name.
--
-- A marker is a lineal group with sound genes in $min_genomes genomes. If that is NULL it must be core, but a genome
-- whose gene is unannotated, partial or hidden by the assembly does not count against it.
-- With $keeps_single_copy, a single-copy orthogroup is one marker even if its tree holds a duplication.
CREATE OR REPLACE TEMP TABLE exported_gene AS
WITH sound AS MATERIALIZED (
    SELECT gene_key, orthogroup, if($keeps_single_copy AND is_single_copy, 0, lineal_group) AS lineage,
           count(*) OVER (PARTITION BY orthogroup) AS in_orthogroup
    FROM gene JOIN chosen_group USING (orthogroup) WHERE status = 'sound'
), excused AS (
    SELECT orthogroup, count(*) AS excused FROM presence
    WHERE $min_genomes::INTEGER IS NULL
      AND (status IN ('unannotated', 'partial') OR status = 'unknown' AND list_contains($hidden_causes, cause))
    GROUP BY orthogroup
), candidate AS (
    SELECT orthogroup, lineage, count(*) AS genomes, genomes = any_value(in_orthogroup) AS is_whole_orthogroup
    FROM sound WHERE lineage IS NOT NULL GROUP BY orthogroup, lineage
)
SELECT if(is_whole_orthogroup, orthogroup, orthogroup || '_' || lineage) AS unit, gene_key
FROM candidate JOIN sound USING (orthogroup, lineage) LEFT JOIN excused USING (orthogroup), (SELECT count(*) AS total FROM genome)
WHERE genomes >= 2 AND coalesce(
    genomes >= $min_genomes::INTEGER,
    (genomes + coalesce(excused, 0)) / total >= $min_core_share AND total - genomes <= $max_hidden_share * total
);
