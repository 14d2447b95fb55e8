-- Gives one row: the counts of genomes, genes and groups, and what the trees show, which is NULL without them.
SELECT (SELECT count(*) FROM genome) AS genomes, genes.*, orthogroups.*, rooted_by, markers, events.*, folder, tool_version
FROM genome_set,
     (SELECT count(*) AS genes, count(*) - count(orthogroup) AS unassigned, count(DISTINCT lineal_group) AS lineal_groups
      FROM gene) AS genes,
     (SELECT count(*) AS orthogroups, count(*) FILTER (is_core) AS core, count(*) FILTER (is_single_copy) AS single_copy
      FROM orthogroup) AS orthogroups,
     (SELECT sum(duplications)::BIGINT AS duplications, sum(gains)::BIGINT AS gains, sum(losses)::BIGINT AS losses
      FROM branch_event WHERE parent IS NOT NULL) AS events;
