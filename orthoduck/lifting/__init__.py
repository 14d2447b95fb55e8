"""Where do one genome's genes stand in another assembly?

`source` prepares the genes. `placing` finds their loci, from the anchors of `frames` and `intervals` and of
the nems, which `chains` joins and `aligning` aligns, by `band`, `spliced` and `tracing`. `models` then builds
each gene, with its `isoforms` and `utrs`, and `fates` judges it.
"""
