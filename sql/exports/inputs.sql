-- Gives the paths of the files that this database was made from.
SELECT path FROM genome
UNION SELECT path FROM annotation
UNION SELECT path FROM alignment
UNION SELECT unnest(paths) FROM reference;
