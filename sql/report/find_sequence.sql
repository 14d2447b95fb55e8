-- Takes layout; gives the origin and the length of the sequence $name of genome $genome, if there is one.
SELECT origin, length FROM layout WHERE genome = $genome AND name = $name;
