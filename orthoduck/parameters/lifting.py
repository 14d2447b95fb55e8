"""The thresholds of `lift`: one set for each of its stages."""

from typing import Annotated, NamedTuple


class LocusChoice(NamedTuple):
    reach: Annotated[int, "genes", "The placed genes on either side that are a gene's neighbours"] = 4
    farthest: Annotated[int, "genes", "No neighbour lies further off"] = 30
    bonus: Annotated[float, "fraction of the score", "For each syntenic neighbour"] = 0.25
    enough_neighbours: Annotated[int, "genes", "More would rank a tandem array's members by chance"] = 2
    least_bits: Annotated[int, "bits", "The base of the cutoff for a locus with neighbours"] = 10
    bits_per_neighbour: Annotated[int, "bits", "Each missing neighbour raises the cutoff so much"] = 4
    least_second_share: Annotated[float, "fraction of the best score", "For a second choice"] = 0.3
    nucleotide_weight: Annotated[float, "none", "Bases mostly repeat what the residues say"] = 0.1


LOCUS_CHOICE = LocusChoice()
