"""What every reader of a reference takes and gives."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from orthoduck.errors import InputError
from orthoduck.readers.references.gene_ids import Annotations, listed
from orthoduck.readers.streams import PathLike

ONE_TO_ONE, ONE_TO_MANY, MANY_TO_MANY = "one-to-one", "one-to-many", "many-to-many"
NOT_ORTHOLOGS = "not orthologs"

_OTHER_HOMOLOGY = re.compile(
    r"(\w+_)?paralog(ue)?(_\w+)?|homo?eolog\w*|(\w+_)?gene_split|alt_allele|possible_ortholog|projection_\w+"
)
_SIDE = "(one|two|many|1|2|m|n)"
_CARDINALITY = re.compile(rf"(?:(?:apparent_)?ortholog(?:ue)?_)?{_SIDE}(?:2|_?to_?|:){_SIDE}")


class Pair(NamedTuple):
    """Ids as the file spells them, genome 1 first. The type is None where the file gives none."""

    gene1: str
    gene2: str
    type: str | None = None

    def spelled(self, annotations: Annotations) -> "Pair":
        return Pair(annotations[0].spelling(self.gene1), annotations[1].spelling(self.gene2), self.type)

    def swapped(self) -> "Pair":
        return Pair(self.gene2, self.gene1, self.type)


@dataclass(frozen=True)
class Request:
    """The annotations to fit, and the species or columns that the user named for genomes 1 and 2."""

    annotations: Annotations
    species: tuple[str | None, str | None] = (None, None)
    columns: tuple[str | int | None, str | int | None] = (None, None)


@lru_cache(maxsize=256)
def homology_type(text: str) -> str | None:
    """One of the three types, or NOT_ORTHOLOGS; None if the text names no kind of homology."""
    word = re.sub(r"[\s-]+", "_", text.lower())
    if _OTHER_HOMOLOGY.fullmatch(word):
        return NOT_ORTHOLOGS
    if found := _CARDINALITY.fullmatch(word):
        return (MANY_TO_MANY, ONE_TO_MANY, ONE_TO_ONE)[sum(side in ("one", "1") for side in found.groups())]
    return None


def checked_type(text: str, path: PathLike, line: int) -> str:
    if kind := homology_type(text):
        return kind
    raise InputError(
        path, f"{text!r} is not a homology type. Write one like ortholog_one2one or one-to-many.", line
    )


def no_shared_ids(path: PathLike, genome: int, seen: Iterable[str], annotations: Annotations) -> InputError:
    return InputError(
        path,
        f"the reference shares no gene id with the annotation of genome {genome}. The reference has "
        f"{listed(seen, 6)}; the annotation has {annotations[genome - 1].examples()}. "
        "Use a reference for these two species, made from the same annotations.",
    )


def ids_by_genome(pairs: Collection[Pair]) -> tuple[list[str], list[str]]:
    return list({pair.gene1: None for pair in pairs}), list({pair.gene2: None for pair in pairs})


def fitted(pairs: Collection[Pair], annotations: Annotations, place: str) -> list[Pair]:
    """The pairs as the annotations spell them. A reference that fits no gene would only measure 0%."""
    for side, ids in enumerate(ids_by_genome(pairs)):
        if not any(gene in annotations[side] for gene in ids):
            raise no_shared_ids(place, side + 1, ids, annotations)
    return [pair.spelled(annotations) for pair in pairs]
