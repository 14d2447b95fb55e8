"""Which stretches of the genomes are collinear?"""
