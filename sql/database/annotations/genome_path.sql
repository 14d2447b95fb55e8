-- The file that $genome was read from, to name it in messages.
SELECT path FROM genome WHERE genome = $genome;
