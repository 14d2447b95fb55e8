"""Pairwise alignment of DNA of any size."""
