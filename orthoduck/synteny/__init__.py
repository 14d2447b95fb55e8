"""Which regions of the genomes are collinear?"""
