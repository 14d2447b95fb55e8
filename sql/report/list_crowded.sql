-- Moves the nems of crowded_occurrence to listed_nem, once they are known to be few.
INSERT INTO listed_nem
SELECT one.start, two.start, one.length, one.strand <> two.strand
FROM crowded_occurrence AS one JOIN crowded_occurrence AS two USING (maxmer_id)
WHERE one.genome = 1 AND two.genome = 2;
DELETE FROM crowded_occurrence;
