"""An independent check of nems: it reads the FASTA text, and shares nothing with the core."""
