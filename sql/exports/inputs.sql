-- Gives the path, as typed, of each file that this database was made from, and its SHA-256 if that is known.
SELECT path, file_sha256 FROM genome
UNION SELECT path, sha256 FROM annotation
UNION SELECT path, sha256 FROM alignment
UNION SELECT unnest(paths), NULL FROM reference;
