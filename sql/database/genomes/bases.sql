-- Gives a stretch of the joined text.
SELECT chunk, bits FROM bases WHERE chunk >= $first AND chunk < $stop;
