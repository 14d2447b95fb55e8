"""The page and the figures of a folder of genomes.

The page is written in every run, and bundling Vega takes seconds. So the figures are written as SVG directly.
"""
