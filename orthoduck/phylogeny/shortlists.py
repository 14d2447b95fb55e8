"""Which lineages of a forest another is compared with: all, or in a giant family those around its place."""

from collections import Counter, defaultdict

from orthoduck.parameters.phylogeny import DATING, FAMILIES
from orthoduck.phylogeny.lineages import FamilyGenes, Lineage


class Shortlists:
    """Only near-identical copies at many loci make more lineages than leaves. Their context ranks them."""

    def __init__(self, forest: list[Lineage], genes: FamilyGenes) -> None:
        self._forest, self._genes = forest, genes
        self._is_giant = len(forest) > FAMILIES.max_giant_leaves
        self._beside: dict[int, list[int]] = defaultdict(list)  # by the family of a neighbour
        for number, lineage in enumerate(forest if self._is_giant else ()):
            for family in self._window(lineage):
                self._beside[family].append(number)

    def rivals_for(self, lineage: Lineage) -> list[Lineage]:
        if not self._is_giant:
            return self._forest
        beside = (self._beside[family][: DATING.max_rivals] for family in sorted(self._window(lineage)))
        votes = Counter(number for numbers in beside for number in numbers)
        rivals = [self._forest[number] for number, _ in votes.most_common(DATING.max_rivals)]
        return rivals or self._forest[: DATING.max_rivals]

    def _window(self, lineage: Lineage) -> frozenset[int]:
        """That of one of its genes."""
        return next(map(self._genes.window, lineage.genes.values()), frozenset())
