"""Build each placed gene at its locus, and list its mutations. Nothing here judges them.

`gene_model` runs the stage for one locus, and `joining` makes one record of it all. For a CDS that aligned by
its protein (see also `isoforms`), `reading_frame` takes these steps:

    homology        its alignment, as blocks of homologous bases and the introns between them
    tandem_copies   keeps the blocks within one copy of the gene
    exon_evidence   keeps the exons that are supported, with `exon_search` for those in doubt
    splice_sites    joins them, at their homologous sites if no other nearby keeps the frame
    frame_breaks    reads off frameshifts and premature stop codons
    start_stop      finds the two ends

It then gets its `utrs`. All else is carried by `projection` through an alignment of DNA, and a CDS by
`carried_cds`. `findings` holds what the verdict needs.

Most genes need none of those steps. `batches` takes many models at once, and `sound_cds` settles in a kernel
each CDS in which the steps would find nothing.
"""
