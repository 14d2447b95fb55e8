"""Make the plain genes of a GFF3 file, column by column. They are what `gene_building` would make."""

import operator
import sys
from collections.abc import Iterable, Sequence
from dataclasses import fields
from functools import cache
from itertools import compress, pairwise, repeat
from typing import Any, TypeVar

import numpy as np

from orthoduck.readers.annotations.attributes import ColumnAttributes, decoded, gff3_fields
from orthoduck.readers.annotations.cdss import PROTEIN_KEYS, fill_phases
from orthoduck.readers.annotations.features import (
    BIOTYPE_KEYS,
    CDS,
    EXON,
    GENE,
    STATED_BIOTYPE_KEYS,
    TRANSCRIPT,
    UTR,
    Feature,
    FileContent,
    biotype_by,
    biotype_of_type,
    role_of,
)
from orthoduck.readers.annotations.flaws import FLAW_KEYS, stated_flaw
from orthoduck.readers.annotations.packed import bounds_of
from orthoduck.readers.annotations.plain_families import Families
from orthoduck.readers.annotations.records import (
    NO_ATTRIBUTES,
    STRANDS,
    UNKNOWN_PHASE,
    Attributes,
    Cds,
    Exon,
    ExonLabels,
    Gene,
    PackedExons,
    PackedParts,
    Transcript,
    genetic_code,
)
from orthoduck.readers.annotations.scanning import ATTRIBUTES, SEQUENCE, SOURCE, STRAND, TYPE
from orthoduck.readers.annotations.text_columns import TextColumn, split_attributes
from orthoduck.readers.annotations.transcripts import (
    DESCRIPTION_KEYS,
    GENE_SYNONYM_KEYS,
    NAME_KEYS,
    SYNONYM_KEYS,
    gene_description,
    gene_name,
    settle_labels,
)

# All the attributes that a plain gene is made of.
_KEYS = tuple(
    dict.fromkeys(
        (
            *("ID", "transcript_id", "transl_table", *BIOTYPE_KEYS, *DESCRIPTION_KEYS, *NAME_KEYS),
            *(*PROTEIN_KEYS, *SYNONYM_KEYS, *GENE_SYNONYM_KEYS, *FLAW_KEYS),
        )
    )
)
_Record = TypeVar("_Record", Gene, Transcript, Cds)


class _Fields:
    """Some rows, with their texts as arrays of objects. None stands for a missing value."""

    def __init__(self, families: Families, rows: np.ndarray, whole: bool) -> None:
        self.rows, self._records, self._whole = rows, families.rows.records, whole
        self._column = self._records.texts(ATTRIBUTES).take(rows)
        self._values = split_attributes(self._column, _KEYS).values

    def cell(self, number: int) -> np.ndarray:
        """One of the first columns, whose few values the rows share."""
        texts = self._records.texts(number).take(self.rows)
        _, examples, numbers = np.unique(texts.hashes(), return_index=True, return_inverse=True)
        return _objects(list(map(sys.intern, texts.take(examples).strings())))[numbers]

    def ids(self, prefix: bytes = b"") -> np.ndarray:
        return _objects(self._values["ID"].without(prefix).strings())

    def first_of(self, *keys: str) -> np.ndarray:
        found, is_open = np.full(len(self.rows), None), np.ones(len(self.rows), bool)
        for key in keys:
            if len(rows := np.flatnonzero(is_open & self._values[key].is_given())):
                texts = self._values[key].take(rows).strings()
                found[rows] = _objects([decoded(text) if "%" in text else text for text in texts])
                is_open[rows] = False
        return found

    def each_of(self, keys: Iterable[str]) -> list[np.ndarray]:
        """For each of the keys that any row has."""
        return [self.first_of(key) for key in keys if self._values[key].is_given().any()]

    def biotypes(self) -> np.ndarray:
        keys = [key for key in BIOTYPE_KEYS if self._values[key].is_given().any()]

        @cache
        def biotype(kind: str, *values: str | None) -> str | None:
            return biotype_by(kind, {key: value for key, value in zip(keys, values, strict=True) if value})

        return _objects(list(map(biotype, self.cell(TYPE), *self.each_of(keys))))

    def may_state_flaw(self) -> np.ndarray:
        is_marked = self._records.texts(TYPE).take(self.rows).opens_with(b"pseudogen")
        for key in FLAW_KEYS:
            is_marked |= self._values[key].is_given()
        for biotypes in self.each_of(STATED_BIOTYPE_KEYS):
            is_marked |= np.array(["pseudogene" in (biotype or "") for biotype in biotypes], bool)
        return is_marked

    def features(self, is_chosen: np.ndarray) -> list[Feature]:
        """Without their places."""
        rows = self.rows[is_chosen]
        sources, kinds, columns = (
            self._records.texts(at).take(rows).strings() for at in (SOURCE, TYPE, ATTRIBUTES)
        )
        return [
            Feature(0, "", source, kind, role_of(kind), 0, 0, None, [], gff3_fields(column), NO_ATTRIBUTES)
            for source, kind, column in zip(sources, kinds, columns, strict=True)
        ]

    def attributes(self) -> list[Attributes]:
        if not self._whole:
            return [NO_ATTRIBUTES] * len(self.rows)
        return list(map(ColumnAttributes, self._column.strings(), repeat(False)))


def build_plain_genes(families: Families, whole: bool) -> FileContent:
    lines = families.rows.records.lines
    genes = _Builder(families, whole).genes()
    return FileContent([], genes, lines[families.plain(GENE)].tolist(), lines[families.plain(CDS)].tolist())


class _Builder:
    """An *owner* is a row that stands for a transcript: its own, or its gene's if pieces hang on that."""

    def __init__(self, families: Families, whole: bool) -> None:
        self._families, self._whole = families, whole
        role, parent = families.rows.role, families.parent
        gene_rows, cds_rows = families.plain(GENE), families.plain(CDS)
        self._pieces = np.concatenate([cds_rows, families.plain(EXON), families.plain(UTR)])
        owners = np.union1d(families.plain(TRANSCRIPT), parent[self._pieces])
        owners = owners[np.lexsort((role[owners], families.gene[owners]))]
        first_cds_rows = np.zeros(len(parent), np.int64)
        first_cds_rows[parent[cds_rows[::-1]]] = cds_rows[::-1]

        self._is_direct, self._is_coding = role[owners] == GENE, np.isin(owners, parent[cds_rows])
        self._is_kept = self._is_coding | whole
        self._genes, self._owners = _Fields(families, gene_rows, whole), _Fields(families, owners, whole)
        self._cdss = _Fields(families, first_cds_rows[owners[self._is_coding]], whole)
        self._count = len(gene_rows)
        self._gene_of_owner = np.searchsorted(gene_rows, families.gene[owners])
        self._gene_of_cds = self._gene_of_owner[self._is_coding]
        self._cds_counts = np.bincount(self._gene_of_cds, minlength=self._count)

        self._gene_ids, self._sequences = self._genes.ids(b"gene:"), self._genes.cell(SEQUENCE)
        self._transcript_ids = _only(self._owners.ids(b"transcript:"), ~self._is_direct)
        self._cds_ids, self._protein_ids = self._cdss.first_of("ID"), self._cdss.first_of(*PROTEIN_KEYS)

    def genes(self) -> list[Gene]:
        own, is_kept = self._genes, self._is_kept
        transcripts = _objects(self._transcripts())[is_kept].tolist()
        columns = {
            "gene_id": self._gene_ids,
            "sequence": self._sequences,
            "start": self._families.start[own.rows].tolist(),
            "end": self._families.end[own.rows].tolist(),
            "strand": map(STRANDS.get, own.cell(STRAND)),
            "name": map(gene_name, own.first_of(*NAME_KEYS), own.first_of("product")),
            "biotype": self._biotypes(),
            "description": self._descriptions(),
            "transcripts": _split(transcripts, self._gene_of_owner[is_kept], self._count),
            "parts": repeat(()),
            "aliases": self._aliases(),
            "synonyms": self._synonyms(),
            "type": own.cell(TYPE),
            "source": own.cell(SOURCE),
            "attributes": own.attributes(),
        }
        genes = _records(Gene, columns)
        is_unlisted = ~_either(self._transcript_ids[self._is_coding], self._protein_ids).astype(bool)
        for number in np.union1d(
            np.flatnonzero(self._cds_counts > 1), self._gene_of_cds[is_unlisted]
        ).tolist():
            settle_labels(genes[number])
        self._note_flaws(genes)
        return genes

    def _biotypes(self) -> np.ndarray:
        implies_one = _objects(list(map(biotype_of_type, self._owners.cell(TYPE)))).astype(bool)
        implied = self._first_by_gene(self._owners.biotypes()[implies_one], self._gene_of_owner[implies_one])
        return _either(self._genes.biotypes(), np.where(self._cds_counts > 0, "protein_coding", implied))

    def _descriptions(self) -> np.ndarray:
        products, is_coding = self._owners.first_of("product"), self._is_coding
        return _either(
            _objects(list(map(gene_description, self._genes.first_of(*DESCRIPTION_KEYS)))),
            self._first_by_gene(
                _either(products[is_coding], self._cdss.first_of("product")), self._gene_of_cds
            ),
            self._first_by_gene(products[~is_coding], self._gene_of_owner[~is_coding]),
        )

    def _aliases(self) -> Iterable[tuple[str, ...]]:
        of_cdss = np.full((2, len(self._is_coding)), None)
        of_cdss[:, self._is_coding] = self._cds_ids, self._protein_ids
        columns = [self._transcript_ids, *self._owners.each_of(["transcript_id"]), *of_cdss]
        order = np.lexsort((self._is_kept, self._gene_of_owner))  # a transcript that is left out comes first
        listed = self._listed_by_gene([column[order] for column in columns], self._gene_of_owner[order])
        return map(tuple, map(dict.fromkeys, listed))

    def _synonyms(self) -> Iterable[tuple[str, ...]]:
        of_owners = [column[self._is_coding] for column in self._owners.each_of(SYNONYM_KEYS)]
        return map(
            operator.add,
            self._listed_by_gene(self._genes.each_of(GENE_SYNONYM_KEYS), np.arange(self._count)),
            self._listed_by_gene([*of_owners, *self._cdss.each_of(SYNONYM_KEYS)], self._gene_of_cds),
        )

    def _note_flaws(self, genes: list[Gene]) -> None:
        """Few genes have any mark of one. Only those are given features, and judged."""
        is_marked = self._genes.may_state_flaw()
        is_marked[self._gene_of_owner[self._owners.may_state_flaw()]] = True
        is_marked[self._gene_of_cds[self._cdss.may_state_flaw()]] = True
        is_marked_owner = is_marked[self._gene_of_owner]
        owners = self._owners.features(is_marked_owner)
        coding_owners = compress(owners, self._is_coding[is_marked_owner])
        cdss = self._cdss.features(is_marked[self._gene_of_cds])
        pieces = {owner: [cds] for owner, cds in zip(coding_owners, cdss, strict=True)}
        numbers = np.flatnonzero(is_marked)
        by_gene = _split(owners, numbers.searchsorted(self._gene_of_owner[is_marked_owner]), len(numbers))
        for number, row, own in zip(numbers.tolist(), self._genes.features(is_marked), by_gene, strict=True):
            genes[number].stated_flaw = stated_flaw([row, *own], pieces)

    def _transcripts(self) -> list[Transcript]:
        """One that has no row reaches as far as its pieces."""
        families, rows = self._families, self._owners.rows
        direct = self._pieces[families.rows.role[families.parent[self._pieces]] == GENE]
        starts, ends, genes = families.start.copy(), families.end.copy(), families.parent[direct]
        starts[genes], ends[genes] = starts[direct], ends[direct]
        np.minimum.at(starts, genes, starts[direct])
        np.maximum.at(ends, genes, ends[direct])
        kinds, attributes = self._owners.cell(TYPE), self._owners.attributes()
        for number in np.flatnonzero(self._is_direct).tolist():
            kinds[number] = "mRNA" if self._is_coding[number] else "transcript"
            attributes[number] = NO_ATTRIBUTES
        columns = {
            "transcript_id": self._transcript_ids,
            "type": kinds,
            "start": starts[rows].tolist(),
            "end": ends[rows].tolist(),
            "cdss": _split(self._coding_sequences(), np.flatnonzero(self._is_coding), len(rows)),
            "exons": self._exons() if self._whole else repeat(()),
            "attributes": attributes,
        }
        return _records(Transcript, columns)

    def _coding_sequences(self) -> list[Cds]:
        parts, _ = self._families.intervals(self._families.plain(CDS), self._owners.rows[self._is_coding])
        cds_of_part = parts.group
        is_phased = np.bincount(cds_of_part[parts.phase != UNKNOWN_PHASE], minlength=len(self._cds_ids)) > 0
        first_phases = np.where(is_phased, parts.phase[parts.bounds[:-1]], 0)
        following = (first_phases[cds_of_part] - parts.bases_before()) % 3
        parts = parts._replace(phase=np.where(is_phased[cds_of_part], parts.phase, following))
        sequences, gene_ids = self._sequences[self._gene_of_cds], self._gene_ids[self._gene_of_cds]
        columns = {
            "label": _either(self._transcript_ids[self._is_coding], self._protein_ids, gene_ids),
            "parts": map(PackedParts, sequences, parts.packed(), parts.lengths().tolist()),
            "cds_id": self._cds_ids,
            "protein_id": self._protein_ids,
            "genetic_code": map(cache(genetic_code), self._cdss.first_of("transl_table")),
            "transl_except": repeat(()),
            "is_phased": is_phased.tolist(),
            "is_ordered": repeat(False),
            "attributes": self._cdss.attributes(),
        }
        cdss = _records(Cds, columns)
        for number in np.unique(cds_of_part[parts.phase != following]).tolist():
            fill_phases(cdss[number])
        return cdss

    def _exons(self) -> list[Sequence[Exon]]:
        plain = self._families.rows
        exons, rows = self._families.intervals(self._families.plain(EXON), self._owners.rows)
        numbers = np.arange(len(rows)) - np.repeat(exons.bounds[:-1], exons.counts)
        column, rest = plain.records.texts(ATTRIBUTES).take(rows), plain.after_id().take(rows)

        # Only an id that does not open the attributes has to be sought.
        is_opened = plain.id_end[rows] > 0
        ids = TextColumn(column.buffer, column.starts + len("ID="), rest.starts - len(";"))
        stated, other = split_attributes(column.take(~is_opened), ("ID", "exon_id")).values.values()
        ids.starts[~is_opened] = np.where(stated.is_given(), stated.starts, other.starts)
        ids.ends[~is_opened] = np.where(stated.is_given(), stated.ends, other.ends)

        is_repeat = rest.repeats() & (numbers > 0)
        rest.ends[is_repeat] = rest.starts[is_repeat]
        open_with_id = np.append(is_opened, False)[exons.bounds[:-1]].tolist()
        labels = map(ExonLabels, ids.joined(exons.bounds), rest.joined(exons.bounds), open_with_id)
        packed = exons._replace(phase=numbers).packed()
        return [
            PackedExons(sequence, rows, own) if rows else []
            for sequence, rows, own in zip(self._sequences[self._gene_of_owner], packed, labels, strict=True)
        ]

    def _first_by_gene(self, values: np.ndarray, genes: np.ndarray) -> np.ndarray:
        """The first value that each gene has, or None."""
        given = np.flatnonzero(values.astype(bool))
        with_value, first = np.unique(genes[given], return_index=True)
        found = np.full(self._count, None)
        found[with_value] = values[given[first]]
        return found

    def _listed_by_gene(self, columns: list[np.ndarray], genes: np.ndarray) -> Iterable[tuple[str, ...]]:
        """The values that each gene has, row by row. `genes` is in order."""
        if not columns:
            return repeat((), self._count)
        values = np.column_stack(columns)
        is_given = values.astype(bool)
        return map(tuple, _split(values[is_given].tolist(), genes[np.nonzero(is_given)[0]], self._count))


def _records(kind: type[_Record], columns: dict[str, Any]) -> list[_Record]:
    """One for each row of the columns, which are named after its first fields."""
    return list(map(kind, *(columns[field.name] for field in fields(kind)[: len(columns)])))


def _objects(values: Sequence[Any]) -> np.ndarray:
    return np.fromiter(values, object, len(values))


def _either(first: np.ndarray, *others: np.ndarray) -> np.ndarray:
    """`or`, row by row."""
    for other in others:
        first = np.where(first.astype(bool), first, other)
    return first


def _only(values: np.ndarray, is_kept: np.ndarray) -> np.ndarray:
    values[~is_kept] = None
    return values


def _split(values: list[Any], groups: np.ndarray, count: int) -> list[list[Any]]:
    """`groups` tells that of each value, and is in order."""
    bounds = bounds_of(np.bincount(groups, minlength=count)).tolist()
    return [values[first:stop] for first, stop in pairwise(bounds)]
