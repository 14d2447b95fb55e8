"""Translate the genes, find the nems of the proteins, and score their diagonals."""
