"""Say what became of each gene.

`fates` runs the stage. `transcripts` judges one CDS by its mutations, `status` a gene that has a model,
`absence` one that has none, and `kinship` the target as a whole.
"""
