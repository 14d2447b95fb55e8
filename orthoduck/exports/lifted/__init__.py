"""Lifted genes as GFF3, and their proteins as FASTA.

`naming` gives the ids, `attributes` carries the source's attributes, and `types` keeps to the Sequence
Ontology. `gff3` and `proteins` write the files.
"""
