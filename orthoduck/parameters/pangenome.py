"""How a genome's DNA is searched for the genes of its relatives."""

from typing import Annotated, NamedTuple


class GenomeSketch(NamedTuple):
    """The MinHash sketch of a genome's proteins, by which its nearest relatives are chosen."""

    kmer_length: Annotated[
        int, "residues", "Rarely shared by chance, and 1 in 25 is still shared at 70% identity"
    ] = 9
    sketch_size: Annotated[int, "k-mers", "Gives the shared fraction to about one percentage point"] = 2000


GENOME_SKETCH = GenomeSketch()
