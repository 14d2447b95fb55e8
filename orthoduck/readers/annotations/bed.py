"""BED: a gene or transcript a line. With twelve columns it also gives the coding sequence."""

from orthoduck.errors import InputError
from orthoduck.readers.annotations import cells, isoforms
from orthoduck.readers.annotations.records import Coding, Gene, Span


def read_genes(lines: cells.Lines, delimiter: str, path: str) -> list[Gene]:
    transcripts: list[tuple[Gene, list[int]]] = []
    for number, line in lines:
        if cells.is_blank(line) or cells.comment(line) or line.startswith(("track ", "browser ")):
            continue
        row = cells.split_cells(line, delimiter if delimiter in ",;" else cells.delimiter_of(line))
        gene = _gene(row, path, number)
        exons = _exons(row, gene, path, number)
        if exons:
            _add_coding(gene, exons, *(cells.position(text, "thick part", path, number) for text in row[6:8]))
        transcripts.append((gene, isoforms.edges(exons)[1:-1]))  # only splice sites show isoforms
    return isoforms.join_by_id(isoforms.join_by_edges(transcripts, path))


def _gene(row: list[str], path: str, number: int) -> Gene:
    if len(row) < 3 or not row[0]:
        raise InputError(path, "a BED line needs a sequence, a start and an end. Correct it.", number)
    start, end = cells.position(row[1], "start", path, number), cells.position(row[2], "end", path, number)
    if start >= end:
        raise InputError(path, f"this gene runs from {start} to {end}. Put the lower end first.", number)
    name = row[3] if len(row) > 3 and row[3] not in ("", ".") else f"{row[0]}:{start + 1}-{end}"
    return Gene(name, row[0], start, end, cells.strand_of(row[5], path, number) if len(row) > 5 else None)


def _exons(row: list[str], gene: Gene, path: str, number: int) -> list[Span]:
    if len(row) < 12 or not all(cells.is_position(row[column]) for column in (6, 7, 9)):
        return []  # columns of the user's own
    sizes, offsets = (
        [cells.position(text, "block", path, number) for text in column.rstrip(",").split(",")]
        for column in row[10:12]
    )
    exons = [(gene.start + at, gene.start + at + size) for at, size in zip(offsets, sizes, strict=False)]
    if not len(sizes) == len(offsets) == float(row[9]) or max(end for _, end in exons) > gene.end:
        raise InputError(path, "the blocks do not fit their count or the gene. Correct this line.", number)
    return exons


def _add_coding(gene: Gene, exons: list[Span], thick_start: int, thick_end: int) -> None:
    coding = Coding(gene.gene_id)
    for start, end in exons:
        if max(start, thick_start) < min(end, thick_end):
            coding.add(max(start, thick_start), min(end, thick_end), gene.strand)
    if coding.parts and gene.strand:
        gene.add_coding(coding)
