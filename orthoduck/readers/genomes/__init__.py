"""Read a genome from FASTA, 2bit or GenBank."""
