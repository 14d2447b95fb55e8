"""Give each gene its locus.

`rounds` runs the stage. Each round takes anchors from `nems`, `six_frames` or `intervals`, joins them across
`origins`, chains them, and aligns the chains to `loci`. `choice` then picks among those, by the steps of
sql/lifting/placing. `haplotypes` keeps runs of genes together, `parts` adds what lies on other sequences,
and `placement` holds the result.
"""
