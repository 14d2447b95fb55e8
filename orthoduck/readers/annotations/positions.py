"""Tables whose third and fourth columns are a gene's start and end, from 1, as MCScanX and WGDI take them.

The first two columns are the sequence and the gene, in either order. A fifth may be the strand.
"""

from collections.abc import Sequence

from orthoduck.errors import InputError
from orthoduck.readers.annotations import bed, cells
from orthoduck.readers.annotations.features import TRANSCRIPT, Feature
from orthoduck.readers.annotations.records import NO_ATTRIBUTES, REVERSE, STRANDS


def may_be_row(row: list[str]) -> bool:
    """So may a line of BED whose gene is named by a number. Only the whole table tells.

    It is lenient, so that a bad number in the first row gets its own message.
    """
    if len(row) < 4:
        return False
    second, start, end = (cell[:1].isdecimal() for cell in row[1:4])
    return end and (start or (len(row) == 4 and not second))


def read_features(lines: Sequence[tuple[int, str]], delimiter: str, path: str) -> list[Feature]:
    rows = list(bed.rows(iter(lines), delimiter))
    table = [row for _, row in rows if len(row) >= 4]
    # A sequence recurs, and a gene does not.
    is_gene_first = len({row[0] for row in table}) > len({row[1] for row in table})
    if cells.is_position(table[0][1]) and not (is_gene_first and all(map(_may_name_chromosome, table))):
        return bed.read_features(iter(lines), delimiter, path)
    return [_feature(row, is_gene_first, path, number) for number, row in rows]


def _may_name_chromosome(row: list[str]) -> bool:
    """Whether the second column may be a chromosome such as 1 or X, rather than the start of a BED line."""
    has_positions = cells.is_position(row[2]) and cells.is_position(row[3])
    return has_positions and row[1] != "0" and float(row[2]) < float(row[3])


def _feature(row: list[str], is_gene_first: bool, path: str, number: int) -> Feature:
    if len(row) < 4 or not (row[0] and row[1]):
        problem = "this line needs four columns: a sequence, a gene, a start and an end. Correct it."
        raise InputError(path, problem, number)
    gene, sequence = row[:2] if is_gene_first else (row[1], row[0])
    first, last = cells.position(row[2], "start", path, number), cells.position(row[3], "end", path, number)
    strand = STRANDS.get(bed.SIGN_OF_NUMBER.get(row[4], row[4])) if len(row) > 4 else None
    if first > last:
        first, last, strand = last, first, REVERSE
    start = max(first - 1, 0)
    feature = Feature(
        number, sequence, ".", "transcript", TRANSCRIPT, start, last, strand, [], {}, NO_ATTRIBUTES
    )
    feature.id, feature.is_ordered = gene, True
    return feature
