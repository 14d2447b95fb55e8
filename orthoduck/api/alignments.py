"""Check the nems against a whole-genome alignment."""

import logging

import pandas as pd

from orthoduck.api.base import ComparisonFile, require_dna
from orthoduck.database.steps import Database
from orthoduck.errors import InputError, OrthoduckError
from orthoduck.readers.streams import PathLike


class AlignmentMethods(ComparisonFile):
    def add_alignment(
        self,
        path: PathLike,
        *,
        name: str | None = None,
        species1: str | None = None,
        species2: str | None = None,
    ) -> None:
        """Store the exact runs of an alignment: MAF, axt, chain or PAF, in a file, a folder or a tar.

        `name` defaults to the file's, and replaces an alignment of that name. `species1` and `species2`
        choose rows of a MAF; without them, the rows that fit the genomes are taken.
        """
        from orthoduck.evaluation.alignments.storing import store_alignment
        from orthoduck.readers.alignments.files import AlignmentFiles, default_name

        if species1 and species1 == species2:
            raise OrthoduckError(f"Both species are {species1}. Name two different ones, or neither.")
        with self._writing() as database:
            require_dna(database)
            store_alignment(database, AlignmentFiles(path), name or default_name(path), species1, species2)

    def net_concordance(self, alignment: str | None = None, *, min_length: int = 30) -> pd.DataFrame:
        """P(net|nem) and P(nem|net), weighted by length, with their counts of bases.

        There is a row for each strand, region (whole, and unmasked if there is a mask) and measure
        (identical matches, base pairs). `alignment` may be left out if only one is stored.
        """
        from orthoduck.evaluation.alignments.storing import find_alignment

        with self._reading() as database:
            require_dna(database)
            alignment_id = find_alignment(database, alignment)
            _require_stored_length(database, min_length)
            database.execute("evaluation/alignments/pieces", alignment_id=alignment_id, min_length=min_length)
            mask_sources = database.rows("evaluation/alignments/mask_sources", alignment_id=alignment_id)
            has_mask = _explain_mask(dict(mask_sources))
            if has_mask:
                database.execute("evaluation/alignments/unmasked_intervals", alignment_id=alignment_id)
                database.execute("evaluation/alignments/weigh_unmasked")
            return database.frame("evaluation/alignments/concordance", has_mask=has_mask)

    def exact_runs(self, alignment: str | None = None, *, min_length: int | None = None) -> pd.DataFrame:
        """The exact runs of an alignment, each classed as nem or em by containment among themselves.

        `min_length` defaults to that of the comparison.
        """
        from orthoduck.evaluation.alignments.storing import find_alignment

        with self._reading() as database:
            require_dna(database)
            alignment_id = find_alignment(database, alignment)
            if min_length is not None:
                _require_stored_length(database, min_length)
            return database.frame(
                "evaluation/alignments/classify_runs", alignment_id=alignment_id, min_length=min_length or 0
            )


def _require_stored_length(database: Database, min_length: int) -> None:
    shortest = database.value("evaluation/alignments/min_length")
    if min_length < shortest:
        raise InputError(
            database.path,
            f"it holds no matches or runs under {shortest} bases, so a minimum of {min_length} would miss "
            f"some. Give --min-length {shortest} or more, or compare again with a lower one.",
        )


def _explain_mask(source_by_genome: dict[int, str | None]) -> bool:
    """Say where the mask comes from, unless it is the genomes' own, and whether there is one."""
    logger = logging.getLogger("orthoduck")
    if not any(source_by_genome.values()):
        logger.info(
            "There is no mask, so no unmasked figures: neither genomes nor alignment have lower case."
        )
        return False
    for genome, source in source_by_genome.items():
        if source == "alignment":
            logger.info(
                "Genome %d takes its mask from the alignment; bases outside that count as unmasked.", genome
            )
        elif source is None:
            logger.info("Genome %d has no mask; all its bases count as unmasked.", genome)
    return True
