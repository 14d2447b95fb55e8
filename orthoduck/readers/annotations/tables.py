"""Tell GFF3, GTF, GFF2, BED and tables of positions apart by their first rows, and read them."""

import itertools
import logging
import re
from collections.abc import Iterator

from orthoduck.errors import InputError
from orthoduck.readers.annotations import bed, cells, positions
from orthoduck.readers.annotations.features import FileContent
from orthoduck.readers.annotations.gff import FeatureTable
from orthoduck.readers.annotations.records import Annotation
from orthoduck.readers.streams import PathLike, Source, block_lines, line_blocks

_FORMATS = "Give GFF3, GTF, BED, GenBank, EMBL or the folder of an Ensembl core dump."
_MOST_TITLE_ROWS = 3
_MOST_UNDECIDED_LINES = 1000
_GFF3_ATTRIBUTE = re.compile(r'(?:^|[\t,;" ])[A-Za-z_]{1,99}=')
_GTF_ATTRIBUTE = re.compile(r'(?:^|[\s,;"])(gene_id|transcript_id|name)[ \xa0]+[^\s=]')


def read_content(source: Source, annotation: Annotation, whole: bool) -> FileContent:
    path, warned = annotation.path, set[PathLike]()
    if b"\0" in source.head[:1024]:
        raise InputError(path, f"this is not a text file. {_FORMATS}")
    blocks = line_blocks(source, path)
    opened: list[tuple[int, bytes]] = []  # the blocks that have been looked into

    def opening_lines() -> cells.Lines:
        for block in blocks:
            opened.append(block)
            yield from block_lines(*block, path, warned)

    def blocks_from(number: int) -> Iterator[tuple[int, bytes]]:
        """All blocks, with only the comments of what comes before this line."""
        yield from ((at, f"{line}\n".encode()) for at, line in seen if at < number)
        for first, block in itertools.chain(opened, blocks):
            if first >= number:
                yield first, block
            elif rest := block.split(b"\n", number - first)[-1]:
                yield number, rest

    lines = opening_lines()
    seen = _up_to_first_row(lines, path)
    number, first_row = seen[-1]
    delimiter = cells.delimiter_of(first_row)
    row = cells.split_cells(first_row, delimiter)
    says_gff = any("gff-version" in line for _, line in seen[:-1])
    if len(row) in (16, 17) and row[0].isdecimal() and row[6] in ("1", "-1"):
        raise InputError(path, "this is one table of an Ensembl core dump. Give the folder that holds it.")
    if positions.may_be_row(row):
        table = [line for block in blocks_from(number) for line in block_lines(*block, path, warned)]
        annotation.format = "BED"
        return FileContent(positions.read_features(table, delimiter, path))
    if _is_bed(row) and (not says_gff or bed.is_converted_gff(row)):
        lines = (line for block in blocks_from(number) for line in block_lines(*block, path, warned))
        if not bed.is_converted_gff(row):
            annotation.format = "BED"
            return FileContent(bed.read_features(lines, delimiter, path))
        lines = bed.as_gff(lines, delimiter, path)
        converted = [next(lines)]
        annotation.format = _dialect(converted, lines)
        rows = ((at, f"{line}\n".encode()) for at, line in itertools.chain(converted, lines))
        return FeatureTable(annotation, "\t", whole, warned).read(rows)
    if says_gff or len(row) >= 8 or (delimiter == "\t" and len(row) >= 5 and row[3].isdecimal()):
        annotation.format = _dialect([seen[-1]], lines)
        return FeatureTable(annotation, delimiter, whole, warned).read(blocks_from(number))
    raise InputError(path, f"this line is in no known annotation format. {_FORMATS}", number)


def _up_to_first_row(lines: cells.Lines, path: str) -> list[tuple[int, str]]:
    """The comments and the first row of data, without the title and header that a spreadsheet may add."""
    seen: list[tuple[int, str]] = []
    titles: list[int] = []
    for number, line in lines:
        if cells.comment(line):
            seen.append((number, line))
        elif line.startswith(">"):
            raise InputError(path, f"this is FASTA, which holds no genes. {_FORMATS}", number)
        elif cells.is_blank(line) or line.startswith(("track ", "browser ")):
            continue
        elif _is_row(line):
            for title in titles:
                logging.getLogger("orthoduck").warning(f"{path}, line {title}: skipped as a title or header.")
            return [*seen, (number, line)]
        else:
            titles.append(number)
            if len(titles) > _MOST_TITLE_ROWS:
                break
    if titles:
        raise InputError(path, f"this line is in no known annotation format. {_FORMATS}", titles[0])
    raise InputError(path, f"it holds no genes: it is empty, or has only comments. {_FORMATS}")


def _is_row(line: str) -> bool:
    delimiter = cells.delimiter_of(line)
    row = cells.split_cells(line, delimiter)
    numbers = sum(cell[:1].isdecimal() for cell in row[1:5])
    return numbers >= (2 if delimiter == " " else 1) or (len(row) > 8 and row[6] in ("+", "-"))


def _is_bed(row: list[str]) -> bool:
    """Lenient with few columns, so that a bad number in the first row gets its own message."""
    numbers = [cell[:1].isdecimal() for cell in row[1:3]]
    return len(row) >= 3 and (all(numbers) if len(row) >= 8 and row[5] not in ("+", "-") else any(numbers))


def _dialect(seen: list[tuple[int, str]], lines: cells.Lines) -> str:
    """Read on, into `seen`, until attributes show the dialect: AUGUSTUS opens with bare ids."""
    for _ in range(_MOST_UNDECIDED_LINES):
        line = seen[-1][1]
        if not cells.comment(line):
            as_gff3, as_gtf = _GFF3_ATTRIBUTE.search(line), _GTF_ATTRIBUTE.search(line)
            if as_gtf and not (as_gff3 and as_gff3.start() < as_gtf.start()):
                return "GFF2" if as_gtf[1] == "name" else "GTF"
            if as_gff3:
                break
        if (following := next(lines, None)) is None:
            break
        seen.append(following)
    return "GFF3"
