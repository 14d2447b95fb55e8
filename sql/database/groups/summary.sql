-- Gives one row: the counts of genomes, genes and groups, what the trees show (NULL without them), the orthogroups
-- of each frequency class, and the cells of the view presence with each status.
SELECT (SELECT count(*) FROM genome) AS genomes, genes.*, orthogroups.*, rooted_by, markers, events.*, folder, tool_version,
       flaws.*, classes.*, cells.*
FROM genome_set,
     (SELECT count(*) AS genes, count(*) - count(orthogroup) AS unassigned, count(DISTINCT lineal_group) AS lineal_groups
      FROM gene) AS genes,
     (SELECT count(*) AS orthogroups, count(*) FILTER (is_core) AS core, count(*) FILTER (is_single_copy) AS single_copy
      FROM orthogroup) AS orthogroups,
     (SELECT sum(duplications)::BIGINT AS duplications, sum(gains)::BIGINT AS gains, sum(losses)::BIGINT AS losses
      FROM branch_event WHERE parent IS NOT NULL) AS events,
     (SELECT count(*) FILTER (status = 'broken') AS broken_genes, count(*) FILTER (status = 'partial') AS partial_genes
      FROM gene) AS flaws,
     (SELECT count(*) FILTER (frequency_class = 'core') AS class_core, count(*) FILTER (frequency_class = 'soft core') AS class_soft_core,
             count(*) FILTER (frequency_class = 'shell') AS class_shell, count(*) FILTER (frequency_class = 'cloud') AS class_cloud
      FROM orthogroup) AS classes,
     (SELECT count(*) FILTER (status = 'present') AS cells_present, count(*) FILTER (status = 'unannotated') AS cells_unannotated,
             count(*) FILTER (status = 'broken') AS cells_broken, count(*) FILTER (status = 'partial') AS cells_partial,
             count(*) FILTER (status = 'absent') AS cells_absent, count(*) FILTER (status = 'unknown') AS cells_unknown
      FROM presence) AS cells;
