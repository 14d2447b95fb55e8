-- Takes a stretch of the joined text as new_bases.
INSERT INTO bases SELECT chunk, bits FROM new_bases;
