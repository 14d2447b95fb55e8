"""`orthoduck.Comparison` and `orthoduck.open`."""

from pathlib import Path

from orthoduck.api.alignments import AlignmentMethods
from orthoduck.api.annotations import AnnotationMethods
from orthoduck.api.blocks import BlockMethods
from orthoduck.api.control import ControlMethods
from orthoduck.api.exports import ExportMethods
from orthoduck.api.matches import MatchMethods
from orthoduck.api.orthologs import OrthologMethods
from orthoduck.api.overlaps import OverlapMethods
from orthoduck.api.plots import PlotMethods
from orthoduck.api.references import ReferenceMethods
from orthoduck.database.files import reading_any
from orthoduck.readers.streams import PathLike
from orthoduck.runtime.resources import Resources


class Comparison(
    MatchMethods,
    AnnotationMethods,
    OrthologMethods,
    ControlMethods,
    BlockMethods,
    ReferenceMethods,
    AlignmentMethods,
    OverlapMethods,
    PlotMethods,
    ExportMethods,
):
    """The database of one pair of genomes. Get one from `orthoduck.compare` or `orthoduck.open`.

    The file at `path` is open only while a method runs, so there is nothing to close.
    """

    def __repr__(self) -> str:
        return f"orthoduck.open({str(self.path)!r})"

    def __enter__(self) -> "Comparison":
        return self

    def __exit__(self, *exception: object) -> None:
        """Nothing is held; `with` is allowed because `open` invites it."""


def open(path: PathLike, *, threads: int | None = None, memory: int | str | None = None) -> Comparison:
    """Open a database made by `compare`. `threads` and `memory` bound what its methods use.

    The groups.duckdb of `groups` opens too, for `orthologs`, `why`, `genes`, `summary`, `blocks`, `plot`,
    `export`, `report`, `sql` and `rows`.
    """
    comparison = Comparison(Path(path), Resources.choose(threads, memory))
    with reading_any(comparison.path, comparison._resources):
        return comparison
