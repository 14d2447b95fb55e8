"""Where do the genes of one genome, the *source*, stand in another assembly, the *target*?

Four stages follow each other, and each imports only from those before it:

    placing/    gives each gene its locus
    models/     builds its transcripts there, and notes what is wrong with them
    verdicts/   gives it a status
    finishing/  works out its qualifiers, such as `pseudo` and `partial`

They share the modules of this folder: `bases` and `circles` (the two genomes), `source` and `extents` (the
genes to lift), `training` (splice sites and start codons), `inputs` (all of those together), `codons` and
`cds_alignment`.
"""
