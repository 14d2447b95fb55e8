"""Read a genome from FASTA, 2bit, GenBank, EMBL or the end of a GFF3."""
