-- Takes sought_group and gene, once all genomes are searched. Changes the cells that call a gene unannotated,
-- where the other genomes have shown that what was sought is no sound gene.

-- The gene that was sought is itself only a piece.
UPDATE sought_group SET status = if(gene.status = 'broken', 'broken', 'unknown'),
                        cause = if(gene.status = 'broken', $like_a_pseudogene, $only_a_part_known)
FROM gene
WHERE gene.gene_key = reference_key AND gene.status <> 'sound' AND sought_group.status = 'unannotated';

-- Where annotations disagree about the same open frame, most of them decide for the genomes that have none.
UPDATE sought_group SET status = 'broken', cause = 'most annotations call it a pseudogene'
FROM (SELECT orthogroup, count(*) AS against FROM sought_group WHERE cause = $disputed GROUP BY orthogroup) AS vote
JOIN (SELECT coalesce(orthogroup, label) AS orthogroup, count(DISTINCT genome) FILTER (status = 'sound') AS in_favour
      FROM gene LEFT JOIN unassigned_gene USING (gene_key) GROUP BY 1) AS annotated USING (orthogroup)
WHERE vote.orthogroup = sought_group.orthogroup AND against > in_favour AND status = 'unannotated';
