"""The parts of a synthetic mammal: an ancestor with its repeats, two lineages, genes and planted matches."""
