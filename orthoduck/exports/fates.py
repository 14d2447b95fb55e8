"""The verdicts of a lift as rows: those of `lifted_gene` and `--fates`, and those of `lifted_mutation`."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TextIO

from orthoduck.exports.spreadsheet import plain_line
from orthoduck.lifting.verdicts.fates import LiftedGene

_STRANDS = {1: "+", -1: "-", None: None}
_MAX_LISTED = 5


class FateRow(NamedTuple):
    gene: str
    name: str | None
    copy: int
    part: int
    status: str
    cause: str | None
    identity: float | None
    coverage: float | None
    neighbours: int | None
    found_by: str | None
    lifted_id: str | None
    chrom: str | None
    start: int | None
    end: int | None
    strand: str | None
    mutations: str
    copy_type: str | None


class MutationRow(NamedTuple):
    gene: str
    transcript: str
    kind: str
    exon: int
    codon: int
    chrom: str
    position: int
    is_inactivating: bool
    copy: int


def fate_row(lifted: LiftedGene, lifted_id: str | None) -> FateRow:
    gene, fate = lifted.gene, lifted.fate
    return FateRow(
        gene=lifted.source.gene_id,
        name=lifted.source.name,
        copy=lifted.copy,
        part=lifted.part,
        status=fate.status,
        cause=fate.cause,
        identity=fate.identity,
        coverage=fate.coverage,
        neighbours=fate.neighbours,
        found_by=fate.found_by,
        lifted_id=lifted_id,
        chrom=gene.sequence if gene else None,
        start=gene.start if gene else None,
        end=gene.end if gene else None,
        strand=_STRANDS[gene.strand] if gene else None,
        mutations=_short_list(lifted),
        copy_type=lifted.copy_type,
    )


def mutation_rows(lifted: Iterable[LiftedGene]) -> Iterator[MutationRow]:
    for each in lifted:
        for mutation in each.mutations:
            yield MutationRow(gene=each.source.gene_id, copy=each.copy, **mutation._asdict())


def _short_list(lifted: LiftedGene) -> str:
    """An event that isoforms share is named once. The inactivating ones come first."""
    texts: dict[tuple[str, int], dict[str, list[str]]] = {}
    for mutation in sorted(lifted.mutations, key=lambda own: not own.is_inactivating):
        by_transcript = texts.setdefault((mutation.kind, mutation.position), {})
        text = f"{mutation.kind} (exon {mutation.exon}, codon {mutation.codon})"
        by_transcript.setdefault(mutation.transcript, []).append(text)
    listed = [text for by_transcript in texts.values() for text in next(iter(by_transcript.values()))]
    if len(listed) > _MAX_LISTED:
        listed[_MAX_LISTED:] = [f"and {len(listed) - _MAX_LISTED} more"]
    return "; ".join(listed)


def write_fates(file: TextIO, rows: Iterable[FateRow]) -> None:
    file.write(plain_line(FateRow._fields))
    file.writelines(map(plain_line, rows))
