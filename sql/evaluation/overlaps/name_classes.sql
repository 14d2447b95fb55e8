-- Gives overlap_class: the classes of a nem by rank. The last exists only beside ems ($ems).
CREATE OR REPLACE TEMP TABLE overlap_class AS
FROM (VALUES (0, 'none'), (1, 'partial'), (2, 'full'), (3, 'embedding')) AS named(rank, overlap)
WHERE rank < 3 OR $ems;
