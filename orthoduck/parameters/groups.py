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


class FrequencyClasses(NamedTuple):
    """Core, soft core, shell and cloud, by the share of the genomes that have a group."""

    min_core_share: Annotated[float, "fraction of the genomes", "Roary's default"] = 0.99
    min_soft_core_share: Annotated[float, "fraction of the genomes", "As in Roary"] = 0.95
    min_shell_share: Annotated[float, "fraction of the genomes", "As in Roary"] = 0.15
    max_hidden_share: Annotated[
        float, "fraction of the genomes", "If gaps hide its place in more, the rest cannot speak for them"
    ] = 0.5


class Descriptions(NamedTuple):
    """The choice of a group's description. It is shown, and changes no group."""

    max_telling_words: Annotated[
        int, "words", "A specific description outweighs a vague one, but a long one has no further merit"
    ] = 3


IDENTITY = Identity()
FREQUENCY_CLASSES = FrequencyClasses()
DESCRIPTIONS = Descriptions()
