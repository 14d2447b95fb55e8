"""Find the genomes of a folder: tell its files by their content, and pair them by their names."""
