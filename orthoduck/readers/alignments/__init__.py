"""Whole-genome alignments, one module a format, each read as a stream of records."""
