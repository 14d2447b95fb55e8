"""Synteny blocks."""

from collections.abc import Iterable

import pandas as pd

from orthoduck.api.base import ComparisonFile, require_dna, require_genes
from orthoduck.api.choices import check_choice
from orthoduck.database.schema import holds_groups
from orthoduck.errors import InputError, OrthoduckError
from orthoduck.orthology.methods import prepared_view
from orthoduck.synteny.blocks import list_blocks
from orthoduck.synteny.gene_block_listing import blocks_of_groups, blocks_of_pair


class BlockMethods(ComparisonFile):
    def blocks(
        self,
        *,
        by: str | None = None,
        genomes: str | Iterable[str] = (),
        min_span: int | None = None,
        max_gap: int | None = None,
    ) -> pd.DataFrame:
        """Synteny blocks: chains of collinear nems, or of collinear orthologs.

        The first call for blocks of nems stores them as `block`, `block_nem` and `marked_nem`. Blocks of
        genes are not stored; their column `genes` counts the pairs of genes in each.

        Args:
            by: "nems" (the default for a pair) or "genes" (the only kind in a set of genomes).
            genomes: for a set: one name gives its blocks with all others, and several those among them.
            min_span, max_gap: chain the nems anew. By default they are 2,000 and 100,000 bases.
        """
        if by is not None:
            check_choice("by", by, ["nems", "genes"])
        chosen = [genomes] if isinstance(genomes, str) else list(map(str, genomes))
        with self._reading_any() as database:
            is_set = holds_groups(database)
            if is_set and by == "nems":
                raise InputError(self.path, "it holds groups of many genomes, and no nems. Use --by genes.")
            if chosen and not is_set:
                raise InputError(
                    self.path, "--genome chooses among many genomes, and this is a pair. Omit it."
                )
            if (is_set or by == "genes") and (min_span, max_gap) != (None, None):
                raise OrthoduckError("--min-span and --max-gap apply to blocks of nems. Omit them for genes.")
            if is_set:
                frames = [result.df() for result in blocks_of_groups(database, chosen)]
                return pd.concat([own for own in frames if len(own)] or frames[:1], ignore_index=True)
            if by == "genes":
                require_genes(database)
                prepared_view(database, "all")
                return blocks_of_pair(database).df()
            if min(min_span or 0, max_gap or 0) < 0:
                raise OrthoduckError("The least span and the greatest gap of a block cannot be negative.")
            require_dna(database, "For blocks of orthologs, add --by genes.")
        return list_blocks(self.path, self._resources, min_span, max_gap)
