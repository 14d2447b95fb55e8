"""Where a relative's gene should lie in a genome, as the orthologs of its neighbours show."""

from itertools import repeat
from typing import NamedTuple

import numpy as np

from orthoduck.lifting.bases import strand_id_of
from orthoduck.pangenome.members import Members
from orthoduck.parameters.lifting import LIFT_CHOICE
from orthoduck.parameters.pangenome import GENE_SEEKING
from orthoduck.phylogeny.results import NONE
from orthoduck.readers.annotations.records import REVERSE


class Place(NamedTuple):
    """On the forward strand. It may reach beyond the ends of its sequence."""

    sequence: int
    start: int
    end: int
    strand: int  # that the gene should have
    is_closed: bool  # by a neighbour on either side

    @property
    def strand_id(self) -> int:
        return strand_id_of(self.sequence, self.strand == REVERSE)


class _Side(NamedTuple):
    """By gene sought: what its nearest usable neighbour on one side tells."""

    exists: np.ndarray
    distance: np.ndarray  # from the gene, in the relative; negative if the two overlap
    sequence: np.ndarray  # of the neighbour's ortholog
    edge: np.ndarray  # of that ortholog, towards the gene
    direction: np.ndarray  # 1 if the gene lies on from that edge, and -1 if back
    strand: np.ndarray


def find_places(members: Members, genome: int, sought: np.ndarray) -> list[tuple[Place, ...]]:
    """For each gene of a relative: one closed place, or an open one beside each neighbour, or none."""
    markers, orthologs = _syntenic_orthologs(members, genome, np.unique(members.genome[sought]))
    if len(markers) == 0:
        return [()] * len(sought)
    before = _side(members, sought, markers, orthologs, np.searchsorted(markers, sought) - 1, step=1)
    after = _side(members, sought, markers, orthologs, np.searchsorted(markers, sought, "right"), step=-1)
    span = members.end[sought] - members.start[sought]

    room = (after.edge - before.edge) * before.direction
    relatives_room = np.maximum(before.distance + span + after.distance, span)
    is_closed = before.exists & after.exists & (before.sequence == after.sequence)
    is_closed &= (before.direction == -after.direction) & (room > -LIFT_CHOICE.settled_reach - span)
    is_closed &= room <= LIFT_CHOICE.interval_growth * relatives_room + LIFT_CHOICE.interval_reach
    closed = _places(before, _near_edge(before), _near_edge(after), is_closed=True)

    open_places = []
    for side in (before, after):
        reach = GENE_SEEKING.open_place_growth * (np.maximum(side.distance, 0) + span)
        far_edge = side.edge + side.direction * (reach.astype(np.int64) + GENE_SEEKING.place_margin)
        is_near = side.exists & (side.distance <= GENE_SEEKING.max_open_place)
        places = _places(side, _near_edge(side), far_edge, is_closed=False)
        open_places.append([(own,) if near else () for own, near in zip(places, is_near, strict=True)])
    return [
        (place,) if has_both else one + other
        for has_both, place, one, other in zip(is_closed.tolist(), closed, *open_places, strict=True)
    ]


def _syntenic_orthologs(
    members: Members, genome: int, relatives: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The relatives' whole genes that are in conserved order, and their lineal orthologs in the genome."""
    own = members.genes_of(genome)
    own = own[members.has_locus[own] & members.is_whole[own] & (members.lineal_group[own] != NONE)]
    ortholog_of_group = np.full(int(members.lineal_group.max()) + 2, NONE)  # the last entry serves NONE
    ortholog_of_group[members.lineal_group[own]] = own
    genes = np.concatenate([own[:0], *map(members.genes_of, relatives)])
    orthologs = ortholog_of_group[members.lineal_group[genes]]
    is_paired = (orthologs != NONE) & members.has_locus[genes] & members.is_whole[genes]
    genes, orthologs = genes[is_paired], orthologs[is_paired]

    is_linked = _share_sequence(members, genes[:-1], genes[1:])
    is_linked &= _share_sequence(members, orthologs[:-1], orthologs[1:])
    is_linked &= np.abs(np.diff(orthologs)) <= GENE_SEEKING.max_neighbour_step
    is_syntenic = np.zeros(len(genes), bool)
    is_syntenic[:-1] |= is_linked
    is_syntenic[1:] |= is_linked
    return genes[is_syntenic], orthologs[is_syntenic]


def _share_sequence(members: Members, one: np.ndarray, other: np.ndarray) -> np.ndarray:
    return (members.genome[one] == members.genome[other]) & (members.sequence[one] == members.sequence[other])


def _side(
    members: Members,
    sought: np.ndarray,
    markers: np.ndarray,
    orthologs: np.ndarray,
    at: np.ndarray,
    step: int,
) -> _Side:
    """`at` has each gene's neighbour among the markers. The gene lies `step` from it: 1 on, or -1 back."""
    within = np.clip(at, 0, len(markers) - 1)
    neighbour, ortholog = markers[within], orthologs[within]
    if step == 1:
        distance = members.start[sought] - members.end[neighbour]
    else:
        distance = members.start[neighbour] - members.end[sought]
    orientation = (members.strand[neighbour] * members.strand[ortholog]).astype(np.int64)
    direction = step * orientation
    return _Side(
        exists=(at == within) & _share_sequence(members, sought, neighbour),
        distance=distance,
        sequence=members.sequence[ortholog],
        edge=np.where(direction == 1, members.end[ortholog], members.start[ortholog]),
        direction=direction,
        strand=members.strand[sought] * orientation,
    )


def _near_edge(side: _Side) -> np.ndarray:
    """A gene that overlaps its neighbour in the relative may do so here."""
    return side.edge - side.direction * (np.maximum(-side.distance, 0) + GENE_SEEKING.place_margin)


def _places(side: _Side, edge: np.ndarray, other_edge: np.ndarray, *, is_closed: bool) -> list[Place]:
    columns = (side.sequence, np.minimum(edge, other_edge), np.maximum(edge, other_edge), side.strand)
    return list(map(Place, *(column.tolist() for column in columns), repeat(is_closed)))
