"""Store what the DNA showed: the cells of the table sought_group, and the marks on annotated genes."""

import threading
from collections import deque
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.pangenome.assemblies import Assembly
from orthoduck.pangenome.claims import LIKE_A_PSEUDOGENE, ONLY_A_PART_KNOWN
from orthoduck.pangenome.findings import FoundLocus
from orthoduck.pangenome.members import Members
from orthoduck.pangenome.pieces import GeneMark
from orthoduck.pangenome.statuses import DISPUTED, Cell

_CELLS_PER_BATCH = 30_000
_CELL_TYPES = {
    "member_key": np.int64,
    "genome": object,
    "status": object,
    "cause": object,
    "reference_key": np.int64,
    "chrom": object,
    "start": np.int64,
    "end": np.int64,
    "strand": np.int8,
    "identity": np.float32,
}
_MARK_TYPES = {"gene_key": np.int64, "status": object, "cause": object, "piece_of": np.int64}


class StatusRows:
    """Any thread may add a genome. The rows are stored in the order of the genomes, however they come."""

    def __init__(self, database: Database, members: Members, genomes: Iterable[int]) -> None:
        self._database = database
        self._awaited = deque(genomes)
        self._early: dict[int, list[tuple[object, ...]]] = {}
        self._lock = threading.Lock()
        self._member_of_group = np.unique(members.group, return_index=True)[1].tolist()
        self._cells: list[tuple[object, ...]] = []
        self._marks: list[GeneMark] = []

    def add(
        self, genome: int, name: str, assembly: Assembly, cells: Sequence[Cell], marks: Iterable[GeneMark]
    ) -> None:
        rows: list[tuple[object, ...]] = [
            (
                self._member_of_group[own.group],
                name,
                own.status,
                own.cause,
                own.reference,
                *_place(own, assembly),
            )
            for own in cells
        ]
        with self._lock:
            self._marks += marks
            self._early[genome] = rows
            while self._awaited and self._awaited[0] in self._early:
                self._cells += self._early.pop(self._awaited.popleft())
                if len(self._cells) >= _CELLS_PER_BATCH:
                    self._store_cells()

    def clear_fusions(self, genes: np.ndarray) -> None:
        if len(genes):
            with self._database.staged(whole_gene={"gene_key": genes}):
                self._database.apply("pangenome/clear_fusions")

    def finish(self) -> None:
        self._store_cells()
        if self._marks:
            with self._database.staged(new_mark=_columns(self._marks, _MARK_TYPES)):
                self._database.apply("pangenome/mark_genes")
        self._database.apply(
            "pangenome/settle_found",
            disputed=DISPUTED,
            like_a_pseudogene=LIKE_A_PSEUDOGENE,
            only_a_part_known=ONLY_A_PART_KNOWN,
        )

    def _store_cells(self) -> None:
        if self._cells:
            with self._database.staged(new_cell=_columns(self._cells, _CELL_TYPES)):
                self._database.apply("pangenome/store_cells")
            self._cells.clear()


def _place(cell: Cell, assembly: Assembly) -> tuple[str, int, int, int, float]:
    """The chrom, start, end, strand and identity."""
    where = cell.where
    if where is None:
        return "", 0, 0, 0, np.nan
    chrom = assembly.names[where.sequence]
    if isinstance(where, FoundLocus):
        return chrom, where.start, where.end, where.strand, where.identity
    return chrom, max(where.start, 0), min(where.end, assembly.lengths[where.sequence]), where.strand, np.nan


def _columns(rows: Sequence[tuple[object, ...]], types: Mapping[str, type]) -> dict[str, np.ndarray]:
    columns = zip(*rows, strict=True)
    return {name: np.array(column, kind) for (name, kind), column in zip(types.items(), columns, strict=True)}
