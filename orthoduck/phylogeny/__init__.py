"""Families of homologs across many genomes, their trees, and the species tree."""
