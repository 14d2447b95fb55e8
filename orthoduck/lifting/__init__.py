"""Where do the genes of one genome, the *source*, stand in another assembly, the *target*?

Three stages follow each other, and each imports only from those before it:

    placing/    gives each gene its locus
    models/     builds its transcripts there, and notes what is wrong with them
    verdicts/   gives it a status

They share the modules of this folder: `bases` (the two genomes), `source` (the genes to lift), `training`
(splice sites and start codons), `inputs` (all of those together), `codons` and `cds_alignment`.
"""
