"""Find the *plain* genes of a GFF3 file, in columns: those for which `gene_building` has nothing to decide.

Such a gene has one row and an id of its own. Its transcripts, CDS and exons name one parent each, lie within
it on its strand, and make at most one CDS for each transcript. No other row names it or lies on it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.readers.annotations.features import (
    CDS,
    CONTAINER,
    EXON,
    GENE,
    OTHER,
    TRANSCRIPT,
    UTR,
    Feature,
    role_of,
)
from orthoduck.readers.annotations.packed import Intervals, bounds_of, groups_of, rows_of
from orthoduck.readers.annotations.scanning import ATTRIBUTES, SEQUENCE, STRAND, TYPE, Records
from orthoduck.readers.annotations.text_columns import TextColumn, split_attributes

NO_ROW = -1
_ODD_KEYS = ("TCS_ID", "part", "exception", "trans_splicing", "transl_except")


class PlainRows(NamedTuple):
    """The records that a plain gene may have. Names are given as their hashes, and 0 is none."""

    records: Records
    role: np.ndarray
    id: np.ndarray
    parent: np.ndarray
    id_end: np.ndarray  # the bytes that an opening ID takes of the attributes

    @staticmethod
    def join(blocks: "Sequence[PlainRows]") -> "PlainRows":
        records, *columns = zip(*blocks, strict=True)
        return PlainRows(Records.join(records), *map(np.concatenate, columns))

    def after_id(self) -> TextColumn:
        """The attributes that follow an opening ID."""
        column = self.records.texts(ATTRIBUTES)
        return column._replace(starts=column.starts + self.id_end)


def choose_plain_rows(records: Records, whole: bool) -> tuple[np.ndarray, PlainRows]:
    """Which of the records they are, and those."""
    kinds = records.texts(TYPE)
    _, examples, kind_numbers = np.unique(kinds.hashes(), return_index=True, return_inverse=True)
    role = np.array([_plain_role(kind, whole) for kind in kinds.take(examples).strings()], int)[kind_numbers]

    column = records.texts(ATTRIBUTES)
    values, is_plain = split_attributes(column, ("ID", "Parent", "exon_id", "product", *_ODD_KEYS))
    ids, parents = values["ID"], values["Parent"]
    is_gene, is_transcript = role == GENE, role == TRANSCRIPT
    is_plain &= (role != OTHER) & (parents.is_given() != is_gene) & (ids.is_given() | (role >= CDS))
    for key in _ODD_KEYS:
        is_plain &= ~values[key].is_given()
    for name in (records.texts(SEQUENCE), ids, parents, values["exon_id"]):
        is_plain &= ~name.holds(b"%,")
    is_plain &= ~is_transcript | ids.without(b"transcript:").is_given()
    is_plain &= ~((role == UTR) & values["product"].is_given())
    is_plain &= ~(is_gene & ids.holds(b":") & ids.holds(b"-"))  # it may be named after its position
    is_plain &= ~(is_gene & ids.opens_with(b"transcript:") | is_transcript & ids.opens_with(b"gene:"))

    id_end = np.where(ids.starts == column.starts + len("ID="), ids.ends + 1 - column.starts, 0)
    columns = role, ids.hashes(), parents.hashes(), id_end
    return is_plain, PlainRows(records.take(is_plain), *(own[is_plain] for own in columns))


def _plain_role(kind: str, whole: bool) -> int:
    role = role_of(kind)
    is_plain = role in (GENE, TRANSCRIPT) or kind == "CDS" or (whole and (kind == "exon" or role == UTR))
    return role if is_plain else OTHER


class Families:
    """Which rows belong together. Each is known by its number among the `rows`."""

    def __init__(self, rows: PlainRows) -> None:
        self.rows, records = rows, rows.records
        self._place_bounds = bounds_of(records.place_counts)
        self.start, self.end = np.zeros((2, len(rows.role)), np.int64)
        if len(rows.role):
            self.start = np.minimum.reduceat(records.places[:, 0], self._place_bounds[:-1])
            self.end = np.maximum.reduceat(records.places[:, 1], self._place_bounds[:-1])
        self._sequence = records.texts(SEQUENCE).hashes()

        named = np.flatnonzero(rows.role <= TRANSCRIPT)
        self._named = named[np.argsort(rows.id[named])]
        self._ids = rows.id[self._named]
        self.parent = self._find(rows.parent)
        # One more than the rows, so that NO_ROW can be looked up. It stays NO_ROW, and is not plain.
        self.gene = np.full(len(rows.role) + 1, NO_ROW)
        self._is_plain = np.append(rows.role == GENE, False)
        self.gene[self._is_plain] = np.flatnonzero(self._is_plain)
        for is_child in (rows.role == TRANSCRIPT, rows.role >= CDS):
            children = np.flatnonzero(is_child)
            self.gene[children] = self.gene[self.parent[children]]

        is_repeated = self._ids[1:] == self._ids[:-1]
        self._drop(self._named[1:][is_repeated], self._named[:-1][is_repeated])
        self._drop_misplaced()
        self._drop_odd_cdss()
        self._drop_odd_exons()

    def plain(self, role: int) -> np.ndarray:
        """The rows of this role in plain genes."""
        return np.flatnonzero((self.rows.role == role) & self._is_in_plain_gene())

    def strays(self) -> Records:
        """Those of no plain gene."""
        return self.rows.records.take(~self._is_in_plain_gene())

    def release(self, features: Sequence[Feature]) -> Records:
        """Give up the genes that one of the features may bear on. Returns their records."""
        was_plain = self._is_in_plain_gene()
        parents = {parent for feature in features for parent in feature.parents}
        # What is no part of a gene model, as a ribosome binding site, may name a gene and lie on it.
        telling = [own for own in features if own.role not in (CONTAINER, OTHER) or own.id in parents]
        names = {feature.id for feature in features}
        for feature in telling:
            names.update(feature.parents, (feature.gene_id, feature.first_of("geneID", "gene_id")))
        self._drop(self._find(TextColumn.of([name for name in names if name]).hashes()))
        self._drop_overlapping([own for own in telling if own.role not in (GENE, CONTAINER)])
        return self.rows.records.take(was_plain & ~self._is_in_plain_gene())

    def intervals(self, pieces: np.ndarray, owners: np.ndarray) -> tuple[Intervals, np.ndarray]:
        """The places of the pieces, by owner and in the order of transcription; and the row of each."""
        places, bounds = rows_of(self._place_bounds, pieces)
        rows = pieces[groups_of(bounds)]
        start, end, strand, phase = self.rows.records.places[places].T
        rank = np.zeros(len(self.parent), np.int64)
        rank[owners] = np.arange(len(owners))
        group = rank[self.parent[rows]]
        order = np.lexsort((start * strand, group))
        bounds = bounds_of(np.bincount(group, minlength=len(owners)))
        return Intervals(start[order], end[order], strand[order], phase[order], bounds), rows[order]

    def _is_in_plain_gene(self) -> np.ndarray:
        return self._is_plain[self.gene[:-1]]

    def _find(self, names: np.ndarray) -> np.ndarray:
        """The gene or transcript that has each name, or NO_ROW."""
        at = np.searchsorted(self._ids, names)
        is_found = (np.append(self._ids, 0)[at] == names) & (names != 0)
        return np.where(is_found, np.append(self._named, NO_ROW)[at], NO_ROW)

    def _drop(self, *rows: np.ndarray) -> None:
        """The genes of these rows are not plain."""
        for own in rows:
            self._is_plain[self.gene[own]] = False

    def _drop_misplaced(self) -> None:
        rows = np.flatnonzero(self.gene[:-1] != NO_ROW)
        genes, strand = self.gene[rows], self.rows.records.texts(STRAND).hashes()
        is_elsewhere = (self._sequence[rows] != self._sequence[genes]) | (strand[rows] != strand[genes])
        is_outside = (self.start[rows] < self.start[genes]) | (self.end[rows] > self.end[genes])
        self._drop(rows[is_elsewhere | is_outside])

    def _neighbours(self, role: int) -> tuple[np.ndarray, np.ndarray]:
        """The rows of each two successive pieces of a transcript. A gene in which two overlap is dropped."""
        pieces = self.plain(role)
        places, rows = self.intervals(pieces, np.unique(self.parent[pieces]))
        earlier = np.flatnonzero(self.parent[rows[1:]] == self.parent[rows[:-1]])
        later = earlier + 1
        do_overlap = (places.start[later] < places.end[earlier]) & (places.start[earlier] < places.end[later])
        self._drop(rows[later[do_overlap]])
        return rows[earlier], rows[later]

    def _drop_odd_cdss(self) -> None:
        """The pieces of one CDS say the same, and have either one id or an id each."""
        earlier, later = self._neighbours(CDS)
        one, other = earlier[earlier != later], later[earlier != later]
        attributes = self.rows.after_id()
        self._drop(one[attributes.take(one).hashes() != attributes.take(other).hashes()])

        ids = self.rows.id
        with_several_ids = np.isin(self.parent, self.parent[one[ids[one] != ids[other]]])
        pieces = np.flatnonzero(with_several_ids & (self.rows.role == CDS))
        pieces = pieces[np.lexsort((ids[pieces], self.parent[pieces]))]
        is_repeated = (np.diff(ids[pieces]) == 0) & (np.diff(self.parent[pieces]) == 0)
        self._drop(pieces[1:][is_repeated], pieces[self.rows.records.place_counts[pieces] > 1])

    def _drop_odd_exons(self) -> None:
        """All the exons of a transcript open with an ID, or none does. UTRs need exons beside them."""
        earlier, later = self._neighbours(EXON)
        opens_with_id = self.rows.id_end > 0
        self._drop(earlier[opens_with_id[earlier] != opens_with_id[later]])
        utrs = self.plain(UTR)
        self._drop(utrs[~np.isin(self.parent[utrs], self.parent[self.rows.role == EXON])])

    def _drop_overlapping(self, features: list[Feature]) -> None:
        genes = self.plain(GENE)
        sequences = np.append(
            self._sequence[genes], TextColumn.of([own.sequence for own in features]).hashes()
        )
        starts = np.append(self.start[genes], np.array([own.start for own in features], np.int64))
        ends = np.append(self.end[genes], np.array([own.end for own in features], np.int64))
        # Ranks put the positions of all sequences on one line.
        _, ranks = np.unique(np.concatenate([starts, ends]), return_inverse=True)
        offsets = np.unique(sequences, return_inverse=True)[1] * len(ranks)
        starts, ends = offsets + ranks.reshape(2, -1)
        own, others = slice(len(genes)), slice(len(genes), None)
        opened = np.searchsorted(np.sort(starts[others]), ends[own], "left")
        closed = np.searchsorted(np.sort(ends[others]), starts[own], "right")
        self._drop(genes[opened > closed])
