"""Tell which two of a reference's species are the compared genomes."""

import itertools
import logging
from collections import defaultdict
from collections.abc import Iterable

from orthoduck.errors import InputError
from orthoduck.readers.references.gene_ids import listed
from orthoduck.readers.references.pairs import Request, no_shared_ids
from orthoduck.readers.references.table import heading
from orthoduck.readers.streams import PathLike

logger = logging.getLogger("orthoduck")
# So many annotated genes settle a species, and the rest of a huge file need not be searched.
ENOUGH_GENES = 1000


def choose_species(path: PathLike, members: Iterable[tuple[str, str]], request: Request) -> tuple[str, str]:
    """From (species, gene id) rows: for each genome, the species named or the one that has its genes."""
    if any(column is not None for column in request.columns):
        raise InputError(path, "this format has fixed columns. Choose with --species1 and --species2.")
    example: dict[str, str] = {}
    annotated: list[dict[str, set[str]]] = [defaultdict(set), defaultdict(set)]
    unsettled = {0, 1}
    for species, gene in members:
        example.setdefault(species, gene)
        for side in tuple(unsettled):
            if gene in request.annotations[side] and _is_allowed(species, request.species[side]):
                annotated[side][species].add(gene)
                if len(annotated[side][species]) >= ENOUGH_GENES and _are_distinct(annotated):
                    unsettled.remove(side)
        if not unsettled:
            break
    if not example:
        raise InputError(path, "the reference has no rows. Download or export it again.")
    for side, named in enumerate(request.species):
        allowed = [species for species in example if _is_allowed(species, named)]
        if named and not allowed:
            raise InputError(path, f"no species is called {named!r}. Choose from {listed(example, 12)}.")
        if not annotated[side]:
            raise no_shared_ids(path, side + 1, map(example.__getitem__, allowed), request.annotations)
    return _best_two(path, annotated)


def _is_allowed(species: str, named: str | None) -> bool:
    return named is None or heading(species) == heading(named)


def _are_distinct(annotated: list[dict[str, set[str]]]) -> bool:
    return not annotated[0].keys() & annotated[1].keys()


def _best_two(path: PathLike, annotated: list[dict[str, set[str]]]) -> tuple[str, str]:
    fit = {
        (one, two): len(annotated[0][one]) + len(annotated[1][two])
        for one, two in itertools.product(*annotated)
        if one != two
    }
    if not fit:
        raise InputError(
            path, f"both annotations fit only {listed(annotated[0])}. Use a reference for two species."
        )
    best = [choice for choice in fit if fit[choice] == max(fit.values())]
    if len(best) > 1:
        choices = listed(map(" with ".join, best), 6)
        raise InputError(path, f"the gene ids fit {choices} equally. Choose with --species1 and --species2.")
    logger.info("Genome 1 is %s and genome 2 is %s in the reference.", *best[0])
    return best[0]
