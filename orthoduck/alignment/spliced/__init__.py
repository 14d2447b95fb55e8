"""Align a protein to DNA across introns and frameshifts.

`reference` holds the proteins with their known introns, and `signals` scores splice sites and start codons.
`band` chooses the cells along a chain of anchors, `matrix` fills them, and `traceback` gives the CIGAR.

Bases are coded 0 for N, and 1 to 4 for A, C, G and T. A *window* is the DNA that one protein is aligned to.
"""
