"""The genome-growth simulation: evolve two genomes whose ancestry is known, and score their matches."""
