"""Which genes each genome of a set has, as its DNA shows them.

While a genome is read, `flaws` marks its pseudogenes, `coding_loci` keeps where its genes lie, `assemblies`
copies its DNA, and `relatives` sketches it. Once the groups are known, each genome goes through these steps:

    members         all genes, with their groups, and which of them are whole
    fusions         those that only seem fused
    planning        the groups that the genome lacks, each with a relative's gene to seek
    places          where that gene's neighbours put it
    queries         the gene's DNA, fetched from the relative
    seeking         its loci in the genome, by `exact_matches` and by `aligning`
    claims          which of those loci are the gene, and which a paralog's
    pieces          the annotated genes that are only parts of such a locus
    statuses        what all that means for the group

What `seeking` finds depends on the query and the genome alone, so it can be kept from run to run.
"""
