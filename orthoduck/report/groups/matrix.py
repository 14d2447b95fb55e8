"""The figure of each orthogroup's status in each genome, beside the species tree."""

import base64
import struct
import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from orthoduck.database.steps import Database
from orthoduck.report.groups.species import SpeciesTree, evenly_spaced
from orthoduck.report.groups.svg import (
    FONT_SIZE,
    MARGIN,
    MUTED,
    PAPER_WIDTH,
    SKY_BLUE,
    SMALL_FONT_SIZE,
    VERMILION,
    Svg,
    fitting_size,
    shortened,
    text_width,
)

# The colours also differ in lightness, so that they survive a print in grey.
STATUSES = {
    "present": "#0b3c6b",
    "unannotated": SKY_BLUE,
    "broken": VERMILION,
    "partial": "#f0e442",
    "absent": "#ffffff",
    "unknown": "#d5d5d5",
}
PRESENT, ABSENT = 0, list(STATUSES).index("absent")  # the statuses before ABSENT are traces of a gene
MOST_GENOMES = 1_000
MOST_SHAPES = 30_000  # more would be too heavy for a drawing program, so the cells become an image
MOST_IMAGE_COLUMNS = 4_000
MOST_NAMED_COLUMNS = 45
_MOST_HEIGHT, _MOST_LABEL_LENGTH, _MOST_COLUMN_WIDTH = 640, 70, 40
_LEAST_NAMED_ROW = 6.5  # pixels


class Matrix(NamedTuple):
    leaves: list[int]  # the genomes of the rows
    left_out: int  # the genomes that were wanted, and are too many
    statuses: np.ndarray  # a column for each orthogroup, in the order of their ids; an index into STATUSES
    drawn: np.ndarray  # the columns that are not present throughout, from left to right
    everywhere: int  # the columns that are
    labels: list[str]  # of the drawn columns, if they are few enough to name


def load_matrix(database: Database, tree: SpeciesTree, wanted: Sequence[int]) -> Matrix:
    leaves = evenly_spaced(sorted(wanted), MOST_GENOMES)
    statuses = np.full((len(leaves), database.value("report/groups/count_orthogroups")), ABSENT, np.uint8)
    genomes = [tree.genomes[leaf] for leaf in leaves]
    cells = database.execute("report/groups/statuses", genomes=genomes, statuses=list(STATUSES)).fetchnumpy()
    statuses[cells["row"], cells["column"]] = cells["status"]

    has_trace = statuses < ABSENT
    is_everywhere = (statuses == PRESENT).all(axis=0)
    varying = np.flatnonzero(has_trace.any(axis=0) & ~is_everywhere)
    # The most widespread come first, and among those, alike patterns stand together.
    patterns = np.ascontiguousarray(np.vstack([~has_trace[:, varying], statuses[:, varying]]).T)
    by_pattern = varying[np.argsort(patterns.view(f"S{2 * len(leaves)}").ravel(), kind="stable")]
    drawn = by_pattern[np.argsort(-has_trace.sum(axis=0)[by_pattern], kind="stable")]
    all_labels = database.rows("report/groups/labels") if len(drawn) <= MOST_NAMED_COLUMNS else []
    labels = [all_labels[column][0] for column in drawn] if all_labels else []
    return Matrix(leaves, len(wanted) - len(leaves), statuses, drawn, int(is_everywhere.sum()), labels)


def draw_matrix(matrix: Matrix, tree: SpeciesTree, width: int = PAPER_WIDTH) -> str:
    names = [tree.genomes[leaf] for leaf in matrix.leaves]
    step = min(22, _MOST_HEIGHT / len(names))
    size = fitting_size(names, 0.28 * width, min(FONT_SIZE, step))
    top, height = 22, step * len(names)
    y = [top + (row + 0.5) * step for row in range(len(names))]
    svg = Svg(width, "The status of each orthogroup in each genome")
    left: float = MARGIN
    if tree.nodes:
        tree.draw_beside(svg, dict(zip(matrix.leaves, y, strict=True)), left, left + 0.13 * width)
        left += 0.13 * width + 3
    if step >= _LEAST_NAMED_ROW:
        room = min(max(text_width(name, size) for name in names), 0.28 * width)
        for name, own_y in zip(names, y, strict=True):
            svg.text(left, own_y, shortened(name, room, size), size)
        left += room + 4

    first_column, right = left, width - MARGIN
    if matrix.everywhere:
        band = max(14, right - left - 5 - len(matrix.drawn) * _MOST_COLUMN_WIDTH)
        svg.add("rect", x=left, y=top, width=band, height=height, fill=STATUSES["present"])
        svg.text(left + band, top - 8, f"{matrix.everywhere:,} in all", SMALL_FONT_SIZE, text_anchor="end")
        left += band + 5
    notes = (
        ["The band of those in all genomes is not to scale."]
        if matrix.everywhere and len(matrix.drawn)
        else []
    )
    if len(matrix.drawn):
        count = f"{len(matrix.drawn):,} {'varies' if len(matrix.drawn) == 1 else 'vary'}"
        svg.text(left + 1, top - 8, count, SMALL_FONT_SIZE, class_="range")
        notes += _draw_cells(svg, matrix.statuses[:, matrix.drawn], left, top, right - left, height)
    if step >= 12:
        rules = "".join(f"M{first_column:.1f} {top + row * step:.1f}H{right}" for row in range(1, len(names)))
        svg.add("path", d=rules, stroke="white", stroke_width=0.6, pointer_events="none")

    bottom = top + height + _name_columns(svg, matrix.labels, left, right, top, top + height)
    bottom = svg.legend(bottom + 13, _key(matrix))
    if matrix.left_out:
        notes.append(
            f"The rows are {len(names):,} of {len(names) + matrix.left_out:,} genomes, evenly spaced."
        )
    elif step < _LEAST_NAMED_ROW:
        notes.append(f"The rows are {len(names):,} genomes, too many to name.")
    return svg.finish(
        svg.note(bottom, " ".join(["The columns are orthogroups, the most widespread first.", *notes]))
    )


def _key(matrix: Matrix) -> list[tuple[str, str]]:
    """The statuses that occur, each with its number of cells and its colour."""
    drawn = matrix.statuses[:, matrix.drawn]
    counts = [int(np.count_nonzero(drawn == code)) for code in range(len(STATUSES))]
    counts[PRESENT] += matrix.everywhere * len(matrix.leaves)
    counted = zip(STATUSES.items(), counts, strict=True)
    return [(f"{status} ({count:,})", colour) for (status, colour), count in counted if count]


def _name_columns(svg: Svg, labels: list[str], left: float, right: float, top: float, bottom: float) -> float:
    """Gives the height that the names take."""
    if not labels or (step := (right - left) / len(labels)) < _LEAST_NAMED_ROW:
        return 0
    size = min(SMALL_FONT_SIZE, step)
    rules = "".join(f"M{left + column * step:.1f} {top}V{bottom:.1f}" for column in range(1, len(labels)))
    svg.add("path", d=rules, stroke="white", stroke_width=0.6, pointer_events="none")
    for column, label in enumerate(labels):
        upright = f"translate({left + (column + 0.5) * step:.1f} {bottom + 3:.1f}) rotate(-90)"
        svg.text(0, 0, shortened(label, _MOST_LABEL_LENGTH, size), size, text_anchor="end", transform=upright)
    return min(max(text_width(label, size) for label in labels), _MOST_LABEL_LENGTH)


def _draw_cells(svg: Svg, cells: np.ndarray, x: float, y: float, width: float, height: float) -> list[str]:
    """A cell is a unit square that is then stretched, so the page zooms by that alone. Gives any note."""
    rows, columns = cells.shape
    begins_run = np.ones(cells.shape, bool)
    begins_run[:, 1:] = cells[:, 1:] != cells[:, :-1]
    frame = {"x": x, "y": y, "width": width, "height": height}
    per_pixel = 1
    stretch = f"translate({x:.2f} {y}) scale({width / columns:.8g} {height / rows:.8g})"
    with svg.group(class_="cells", transform=stretch):
        if np.count_nonzero(begins_run & (cells != ABSENT)) <= MOST_SHAPES:
            _draw_runs(svg, cells, begins_run)
        else:
            per_pixel = -(-columns // MOST_IMAGE_COLUMNS)
            image = (
                "data:image/png;base64," + base64.b64encode(_png(_mean_colours(cells, per_pixel))).decode()
            )
            svg.add("image", width=columns, height=rows, preserveAspectRatio="none", href=image)
    svg.add("rect", "", class_="frame", fill="none", stroke=MUTED, stroke_width=0.5, **frame)
    return [f"The colours of every {per_pixel} columns are averaged."] if per_pixel > 1 else []


def _draw_runs(svg: Svg, cells: np.ndarray, begins_run: np.ndarray) -> None:
    """Equal cells that follow one another in a row are one rectangle."""
    starts = np.flatnonzero(begins_run)
    lengths = np.diff(starts, append=cells.size)
    rows, columns = np.divmod(starts, cells.shape[1])
    for code, (status, colour) in enumerate(STATUSES.items()):
        own = cells.ravel()[starts] == code
        if code != ABSENT and own.any():
            runs = zip(columns[own].tolist(), rows[own].tolist(), lengths[own].tolist(), strict=True)
            path = "".join(f"M{column} {row}h{length}v1h-{length}z" for column, row, length in runs)
            svg.add("path", data_status=status, d=path, fill=colour)


def _mean_colours(cells: np.ndarray, per_pixel: int) -> np.ndarray:
    palette = np.array([list(bytes.fromhex(colour[1:])) for colour in STATUSES.values()], np.uint32)
    starts = np.arange(0, cells.shape[1], per_pixel)
    counts = np.diff(starts, append=cells.shape[1])[:, np.newaxis]
    return np.array([np.add.reduceat(palette[row], starts) // counts for row in cells], np.uint8)


def _png(pixels: np.ndarray) -> bytes:
    """Rows of red, green and blue, each after a 0 that says it is not filtered."""

    def chunk(kind: bytes, content: bytes) -> bytes:
        return (
            struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))
        )

    height, width, _ = pixels.shape
    header = struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0)  # 8 bits a channel, true colour
    rows = b"".join(b"\0" + row.tobytes() for row in pixels)
    chunks = chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b"")
    return b"\x89PNG\r\n\x1a\n" + chunks
