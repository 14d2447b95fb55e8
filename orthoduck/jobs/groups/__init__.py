"""Group the genes of many genomes: from a folder by their proteins, or with a database for each pair."""
