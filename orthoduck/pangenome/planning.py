"""What to seek in one genome: for each group of which it has no whole gene, the nearest relative's gene."""

from typing import NamedTuple

import numpy as np

from orthoduck.pangenome.members import Members
from orthoduck.pangenome.places import Place, find_places
from orthoduck.parameters.lifting import LIFT_VERDICTS
from orthoduck.parameters.pangenome import GENE_SEEKING, PRESENCE_VERDICTS
from orthoduck.phylogeny.results import NONE

# What makes a reference the worse, in units of identity. A pseudogene is likelier whole than a short gene is.
_FLAWED_PENALTY, _SHORT_PENALTY, _FUSED_PENALTY, _LIFTED_PENALTY = 4, 8, 2, 1
_IDENTITY_DIGITS = 4


class Search(NamedTuple):
    group: int
    reference: int = NONE  # the key of the gene that is sought; NONE if no relative with DNA has one
    identity: float = 0  # of the two genomes
    places: tuple[Place, ...] = ()
    suspects: tuple[int, ...] = ()  # adjacent annotated genes of the group here, which are short or flawed
    is_exact_only: bool = False  # a last check for a member that is unlike the reference


def plan_searches(members: Members, genome: int, identities: np.ndarray) -> list[Search]:
    """`identities` are those of this genome to each other. A group may have several searches."""
    own = members.genes_of(genome)
    identities = identities.round(_IDENTITY_DIGITS)
    has_whole_gene = np.zeros(members.group_count, bool)
    has_whole_gene[members.group[own[members.is_whole[own]]]] = True
    runs = _runs_of_suspects(members, own)
    is_sought = ~has_whole_gene
    is_sought[[members.group[run[0]] for run in runs]] = True
    candidates = members.by_group[is_sought[members.group[members.by_group]]]
    candidates = candidates[members.genome[candidates] != genome]
    references = _choose_references(members, candidates, identities, GENE_SEEKING.long_penalty)

    is_missing = np.ones(members.group_count, bool)
    is_missing[members.group[own]] = False
    candidates = candidates[is_missing[members.group[candidates]]]
    sought = _with_alternatives(members, candidates, references, identities)
    groups, own_identities = members.group[sought].tolist(), identities[members.genome[sought]].tolist()
    places = find_places(members, genome, sought)
    searches = list(map(Search, groups, sought.tolist(), own_identities, places))
    searches += [
        Search(int(members.group[gene]), gene, is_exact_only=True)
        for gene in _other_forms(members, candidates, references, sought).tolist()
    ]
    searches += [Search(group) for group in np.flatnonzero(is_missing & (references == NONE)).tolist()]

    for suspects in runs:
        group = int(members.group[suspects[0]])
        reference = int(references[group])
        identity = float(identities[members.genome[reference]])
        if reference != NONE and _is_worth_checking(
            members, suspects, has_whole_gene[group], reference, identity
        ):
            searches.append(
                Search(group, reference, identity, (_around(members, suspects, reference),), suspects)
            )
    return searches


def _choose_references(
    members: Members, genes: np.ndarray, identities: np.ndarray, long_penalty: float
) -> np.ndarray:
    """By group: the whole gene of the nearest relative, or else the best that there is.

    The `genes` to choose from are in the order of their groups.
    """
    references = np.full(members.group_count, NONE)
    if len(genes) == 0:
        return references
    merit = identities[members.genome[genes]] - long_penalty * members.is_long[genes]
    merit -= _FUSED_PENALTY * members.is_fused[genes] + _FLAWED_PENALTY * ~members.is_sound[genes]
    merit -= _SHORT_PENALTY * members.is_short[genes] + _LIFTED_PENALTY * members.is_lifted[genes]
    firsts = np.flatnonzero(np.diff(members.group[genes], prepend=NONE))
    best_merit = np.repeat(np.maximum.reduceat(merit, firsts), np.diff(firsts, append=len(genes)))
    best = genes[merit == best_merit]
    groups, first_best = np.unique(members.group[best], return_index=True)
    references[groups] = best[first_best]
    return references


def _with_alternatives(
    members: Members, genes: np.ndarray, references: np.ndarray, identities: np.ndarray
) -> np.ndarray:
    """Of `genes`: each group's reference, its whole copies in that relative, and a nearer but longer gene.

    The genome may have kept any of these.
    """
    reference = references[members.group[genes]]
    nearest = _choose_references(members, genes, identities, long_penalty=0)[members.group[genes]]
    is_copy = (members.genome[genes] == members.genome[reference]) & members.is_whole[genes]
    others = genes[(genes != reference) & (is_copy | (genes == nearest))]
    others = _first_of_each_group(members, others, GENE_SEEKING.max_alternatives)
    return np.concatenate([genes[genes == reference], others])


def _other_forms(
    members: Members, genes: np.ndarray, references: np.ndarray, sought: np.ndarray
) -> np.ndarray:
    """Of `genes`, one for each length that is far from the reference's: pieces, pseudogenes and the like.

    The search for the reference may miss these, and no group is absent where a member's very DNA lies.
    """
    usual = members.length[references[members.group[genes]]]
    genes = genes[np.abs(members.length[genes] - usual) > LIFT_VERDICTS.tolerated_end * usual]
    genes = genes[~np.isin(genes, sought)]
    _, firsts = np.unique(
        (members.group[genes].astype(np.int64) << 32) + members.length[genes], return_index=True
    )
    return _first_of_each_group(members, genes[firsts], GENE_SEEKING.max_other_forms)


def _first_of_each_group(members: Members, genes: np.ndarray, count: int) -> np.ndarray:
    rank_in_group = np.arange(len(genes)) - np.searchsorted(members.group[genes], members.group[genes])
    return genes[rank_in_group < count]


def _runs_of_suspects(members: Members, own: np.ndarray) -> list[tuple[int, ...]]:
    """Those that follow each other on one strand may be the pieces of one gene, even across a transposon."""
    runs: list[tuple[int, ...]] = []
    last_run: dict[tuple[int, int, int], int] = {}
    for gene in own[~members.is_whole[own] & members.has_locus[own]].tolist():
        kind = members.group[gene], members.sequence[gene], members.strand[gene]
        if kind in last_run and gene - runs[last_run[kind]][-1] <= GENE_SEEKING.max_neighbour_step:
            runs[last_run[kind]] += (gene,)
        else:
            last_run[kind] = len(runs)
            runs.append((gene,))
    return runs


def _is_worth_checking(
    members: Members, suspects: tuple[int, ...], has_whole_gene: bool, reference: int, identity: float
) -> bool:
    if len(suspects) > 1:
        return True
    if has_whole_gene:
        return False
    (gene,) = suspects
    is_close = identity >= PRESENCE_VERDICTS.recognisable_identity
    return is_close or not members.is_sound[gene] or members.is_much_shorter(gene, reference)


def _around(members: Members, suspects: tuple[int, ...], reference: int) -> Place:
    """The rest of the gene may lie on either side."""
    first = suspects[0]
    start, end = int(members.start[list(suspects)].min()), int(members.end[list(suspects)].max())
    rest = int(members.end[reference] - members.start[reference]) - (end - start)
    reach = max(rest, 0) + GENE_SEEKING.place_margin
    return Place(int(members.sequence[first]), start - reach, end + reach, int(members.strand[first]), False)
