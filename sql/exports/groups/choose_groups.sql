-- Takes orthogroup and unassigned_gene.
-- Gives chosen_group: those that $groups name by id or symbol; or with none named, all orthogroups, and the
-- unassigned genes too if $with_unassigned. Then gives the first of $groups that names none.
CREATE OR REPLACE TEMP TABLE known_group AS
SELECT orthogroup, name, description, is_single_copy, false AS is_unassigned FROM orthogroup
UNION ALL SELECT label, symbol, description, false, true FROM unassigned_gene JOIN gene USING (gene_key);

CREATE OR REPLACE TEMP TABLE asked_group AS
SELECT asked, orthogroup FROM unnest($groups::VARCHAR[]) AS given(asked)
LEFT JOIN (SELECT orthogroup, unnest([orthogroup, name]) AS alias FROM known_group) ON lower(alias) = lower(asked);

CREATE OR REPLACE TEMP TABLE chosen_group AS
FROM known_group
WHERE if(len($groups::VARCHAR[]) > 0, orthogroup IN (SELECT orthogroup FROM asked_group), $with_unassigned OR NOT is_unassigned);

SELECT min(asked) FROM asked_group WHERE orthogroup IS NULL;
