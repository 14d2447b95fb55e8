"""Read a FASTA file of proteins, and make genes of them, with the places that an annotation gives."""
