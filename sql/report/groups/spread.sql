-- Takes genome and orthogroup.
-- Gives how many orthogroups are in one genome, in two, and so on.
SELECT count(orthogroup)
FROM (SELECT row_number() OVER () AS genomes FROM genome) LEFT JOIN orthogroup USING (genomes)
GROUP BY genomes ORDER BY genomes;
