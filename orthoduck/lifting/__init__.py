"""Where do one genome's genes stand in another assembly?

`source` prepares the genes. `placing` finds their loci, from the anchors of `frames` and `intervals` and of
the nems, which `chains` joins and `spliced` aligns. `models` then builds each gene, and `fates` judges it.
"""
