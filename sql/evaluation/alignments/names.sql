-- Gives the name and the id of each stored alignment.
SELECT name, alignment_id FROM alignment ORDER BY alignment_id;
