"""Build each placed gene at its locus.

`gene_model` runs the stage for one locus. A CDS that aligned by its protein (see also `isoforms`) gets its
`reading_frame`, with `start_stop` and `lost_exons`, and then its `utrs`. All else is carried by `projection`
through an alignment of DNA. What is wrong with a CDS is noted on the way, by the names in `causes`.
`joining` makes one record of it all.
"""
