-- The name and length of each sequence of $genome, in input order.
SELECT name, length FROM sequence WHERE genome = $genome ORDER BY sequence_id;
