-- Gives each gene as a line of MCScanX's file of positions. It tells the genomes apart by two letters.
SELECT ['aa', 'bb'][genome] || sequence_id, 'g' || gene_key, start, "end" FROM gene ORDER BY gene_key;
