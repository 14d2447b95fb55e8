"""What is measured of a set of genomes, once its groups are known."""

from typing import Annotated, NamedTuple


class Identity(NamedTuple):
    """The median identity of the orthologs of two genomes. It is shown, and changes no group."""

    max_genomes_in_all_pairs: Annotated[
        int, "genomes", "Pairs grow with the square; beyond it, each genome has its nearest relative alone"
    ] = 8
    max_sample: Annotated[int, "orthologs per pair", "Gives the median to about one percentage point"] = 500
    min_sample: Annotated[int, "orthologs per pair", "Enough for the close relatives of a large set"] = 25
    total_sample: Annotated[int, "orthologs of all pairs", "Keeps the aligning to a second or so"] = 15_000


IDENTITY = Identity()
