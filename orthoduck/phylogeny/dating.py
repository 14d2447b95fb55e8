"""When did two lineages part? Their distance is set against that of orthologs that parted at a species node.

The *age ratio* is the distance between the lineages, over what it would be had they parted at the node. That
follows from the species tree's lengths, and from how fast the lineages' own orthologs have changed.
"""

import itertools
import math
import operator
from enum import Enum, auto
from functools import reduce
from typing import NamedTuple

from orthoduck.parameters.phylogeny import DATING, GENE_ORDER
from orthoduck.phylogeny.clades import ROOT
from orthoduck.phylogeny.lineages import FamilyGenes, Lineage


class Context(Enum):
    UNKNOWN = auto()  # there are no positions, or little gene order is left
    TANDEM = auto()
    SYNTENIC = auto()
    APART = auto()


class Case(NamedTuple):
    """Lineages of one case lose their genes beyond the root about equally often."""

    side: int  # the child of the root that holds the lineage
    is_in_one_genome: bool


class Standards(NamedTuple):
    """What `calibration` learns from all families."""

    usual_rate: float = 1.0  # the distance between orthologs, over that in the species tree
    is_order_conserved: bool = True  # most orthologs across the root have kept their neighbours
    limits: dict[Case, float] = {}  # noqa: RUF012  (of the age ratio at the root; never changed)
    is_learnt: bool = False  # in the first trial, conserved order is only assumed

    @property
    def min_shared(self) -> int:
        """The neighbours that syntenic genes share. Where few orthologs are syntenic, chance weighs more."""
        return GENE_ORDER.min_shared if self.is_order_conserved else GENE_ORDER.min_shared_in_disorder


class Kind(Enum):
    CANDIDATE = auto()  # a copy that lies on one side of the root, beside a lineage that lies on both
    DECOY = auto()  # the same for a copy known to be older, with its genes on the other side left out
    RATE = auto()  # the rate of an orthogroup that lies on both sides of the root
    SYNTENY = auto()  # 1 if such an orthogroup has kept its neighbours across the root, or else 0


class Trial(NamedTuple):
    kind: Kind
    case: Case | None
    value: float


class _Span(NamedTuple):
    """The mean distance between a lineage's most distant orthologs."""

    observed: float
    expected: float  # in the species tree


class _Age(NamedTuple):
    ratio: float
    is_rate_known: bool


class Dating:
    def __init__(self, genes: FamilyGenes, standards: Standards) -> None:
        self.genes, self.clades, self.standards = genes, genes.clades, standards
        self.trials: dict[tuple[Kind, int], Trial] = {}  # by one gene of the lineage that was tried
        self._is_one_genome = reduce(operator.or_, genes.family.genomes).bit_count() == 1

    def date(self, host: Lineage, guest: Lineage, node: int, limit: int) -> int:
        """The species node above which they parted: `node`, or an ancestor of it up to `limit`."""
        if self._is_one_genome:
            return node
        guest_genes = self.genes.sample(guest)
        is_copy = bool(host.genomes & guest.genomes)
        context = self._context(host, guest)
        if context is Context.SYNTENIC and not is_copy:
            return node
        spans = self._span(host), self._span(guest)
        ancestor = node
        while ancestor != limit:
            ancestor = self.clades.parent[ancestor]
            inside = self.clades.mask(ancestor)
            is_witnessed = bool(host.own_genomes & inside & ~self.clades.mask(node))
            if not is_witnessed and ancestor != ROOT:
                continue  # no gene tells this node from the one below
            age = self._age(self._witnesses(host, guest, ancestor), guest_genes, ancestor, spans)
            if not is_copy:  # to be older, it would need a duplication as well as the losses
                # A gene of unknown rate may be very fast, but it is seldom that and displaced too.
                is_displaced = context is Context.APART and self.standards.is_learnt
                may_be_fast = not age.is_rate_known and not is_displaced
                most = math.inf if may_be_fast else DATING.max_ortholog_ratio
            elif context is Context.SYNTENIC:
                most = DATING.max_syntenic_ratio
            elif ancestor != ROOT:
                most = DATING.max_age_ratio
            elif context is not Context.APART and not age.is_rate_known:
                most = DATING.max_undated_ratio
            elif context is Context.TANDEM:  # arrays lose old copies far more often than the decoys show
                most = DATING.min_age_limit
            elif context is Context.APART:
                most = DATING.max_displaced_ratio
            else:
                most = self.standards.limits.get(self._case(guest), DATING.max_age_ratio)
                if self.clades.ancestor(host.own_genomes) == ROOT:
                    self._note(Kind.CANDIDATE, guest_genes[0], self._case(guest), age.ratio)
            if age.ratio <= most:
                return node
            node = ancestor
        return node

    def may_be_one_gene_at_root(self, host: Lineage, guest: Lineage) -> bool:
        """For two lineages that each lie on both sides of the root. They need no loss to be older."""
        shared = host.genomes & guest.genomes
        if shared and self.clades.ancestor(shared) == ROOT:
            self._note_decoys(host, guest)
            return False
        if not shared and self._context(host, guest) is Context.SYNTENIC:
            return True
        spans = self._span(host), self._span(guest)
        age = self._age(self.genes.sample(host), self.genes.sample(guest), ROOT, spans)
        return age.ratio <= (DATING.min_age_limit if shared else DATING.max_age_ratio)

    def note_orthologs(self, orthogroup: Lineage) -> None:
        span = self._span(orthogroup)
        if span.expected > 0 and self.clades.ancestor(orthogroup.own_genomes) == ROOT:
            self._note(Kind.RATE, min(orthogroup.genes.values()), None, span.observed / span.expected)
            left, right = (
                self.genes.sample(orthogroup, self.clades.mask(side)) for side in self.clades.children[ROOT]
            )
            is_syntenic = self.genes.shared_neighbours(left, right) >= GENE_ORDER.min_shared
            self._note(Kind.SYNTENY, left[0], None, is_syntenic)

    def _witnesses(self, host: Lineage, guest: Lineage, node: int) -> list[int]:
        """The host's genes that a young guest would be nearest to: those on its own side of the node."""
        (side,) = (child for child in self.clades.children[node] if guest.genomes & self.clades.mask(child))
        return self.genes.sample(host, self.clades.mask(side)) or self.genes.sample(
            host, self.clades.mask(node)
        )

    def _note_decoys(self, one: Lineage, other: Lineage) -> None:
        for (host, old), side in itertools.product(((one, other), (other, one)), self.clades.children[ROOT]):
            if genes := self.genes.sample(old, self.clades.mask(side)):
                guest = self.genes.lineage_of(genes)
                age = self._age(
                    self._witnesses(host, guest, ROOT), genes, ROOT, (self._span(host), self._span(guest))
                )
                self._note(Kind.DECOY, genes[0], self._case(guest), age.ratio)

    def _note(self, kind: Kind, gene: int, case: Case | None, value: float) -> None:
        """Only a lineage's first trial counts, which is that with its nearest relative."""
        self.trials.setdefault((kind, gene), Trial(kind, case, value))

    def _case(self, lineage: Lineage) -> Case:
        left, right = self.clades.children[ROOT]
        side = left if lineage.genomes & self.clades.mask(left) else right
        return Case(side, lineage.genomes.bit_count() == 1)

    def _context(self, host: Lineage, guest: Lineage) -> Context:
        host_genes, guest_genes = self.genes.sample(host), self.genes.sample(guest)
        if not any(map(self.genes.window, guest_genes)) or not any(map(self.genes.window, host_genes)):
            return Context.UNKNOWN
        for gene in guest_genes:
            other = host.genes.get(self.genes.rank[gene])
            if other is not None and self.genes.neighbourhoods.are_near(gene, other):
                return Context.TANDEM
        if self.genes.shared_neighbours(host_genes, guest_genes) >= self.standards.min_shared:
            return Context.SYNTENIC
        return Context.APART if self.standards.is_order_conserved else Context.UNKNOWN

    def _span(self, lineage: Lineage) -> _Span:
        if lineage.own_genomes.bit_count() < 2:
            return _Span(0, 0)
        top = self.clades.ancestor(lineage.own_genomes)
        left, right = (
            self.genes.sample(lineage, self.clades.mask(child)) for child in self.clades.children[top]
        )
        return _Span(self.genes.distance(left, right), self._expected(left, right, top))

    def _expected(self, genes: list[int], others: list[int], node: int) -> float:
        """In the species tree, had the genes parted at this node."""
        total = -2 * self.clades.depth[node]
        for side in (genes, others):
            total += sum(self.clades.leaf_depth(self.genes.rank[gene]) for gene in side) / len(side)
        return total

    def _age(self, genes: list[int], others: list[int], node: int, spans: tuple[_Span, _Span]) -> _Age:
        """The lineages' own rate counts the more against the usual one, the further their orthologs reach."""
        expected = self._expected(genes, others, node)
        prior = DATING.usual_rate_weight * expected
        reach = sum(span.expected for span in spans)
        observed = sum(span.observed for span in spans) + prior * self.standards.usual_rate
        rate = observed / (reach + prior) if reach + prior > 0 else 0.0
        distance = self.genes.distance(genes, others)
        return _Age(
            ratio=distance / (rate * expected + DATING.distance_error),
            is_rate_known=reach >= DATING.min_known_reach * expected,
        )
