"""Say what became of each gene.

`fates` runs the stage. `status` judges a gene that has a model, `absence` one that has none, and `kinship`
the target as a whole.
"""
