"""The figure of the species tree, with the gains, losses and duplications on each branch.

Branches between close strains are too short to write on. So each node has a row of its own, between the
rows of its two clades, and its branch's events stand in that row as bars.
"""

import heapq
from itertools import accumulate
from typing import NamedTuple

from orthoduck.report.groups.species import Node, SpeciesTree, elbow
from orthoduck.report.groups.svg import (
    BLUE,
    FAINT,
    FONT_SIZE,
    GREEN,
    INK,
    MARGIN,
    MUTED,
    PAPER_WIDTH,
    SMALL_FONT_SIZE,
    VERMILION,
    Svg,
    shortened,
    text_width,
)

MOST_TIPS = 60  # their rows fill a page
_EVENTS = {"Gains": BLUE, "Losses": VERMILION, "Duplications": GREEN}
_HEADING_HEIGHT = 24
_MOST_HEIGHT = 900


class Row(NamedTuple):
    node: Node
    is_tip: bool
    label: str
    events: tuple[int | None, int | None, int]  # in the order of _EVENTS
    far_distance: float  # of its farthest genome, if it is a collapsed clade


class _Columns(NamedTuple):
    """Where each begins; those of plain numbers end there. A phone has no room for some."""

    name: float
    name_end: float
    support: float | None
    events: list[int]
    event_width: float
    genes: float | None


def draw_species_tree(tree: SpeciesTree, top: Node, width: int = PAPER_WIDTH) -> str:
    rows = tree_rows(tree, top)
    step = min(18, _MOST_HEIGHT / len(rows))
    size = min(FONT_SIZE, step - 0.4)
    y = {row.node.key: _HEADING_HEIGHT + (place + 0.5) * step for place, row in enumerate(rows)}
    columns = _lay_out_columns(rows, width, size)
    origin, left = tree.distance[top.key], MARGIN + 6
    scale = (columns.name - 6 - left) / (max(row.far_distance for row in rows) - origin or 1)
    x = {row.node.key: left + (tree.distance[row.node.key] - origin) * scale for row in rows}

    svg = Svg(width, "The species tree, with the gains, losses and duplications on each branch")
    _draw_headings(svg, columns)
    most_events = max(count or 0 for row in rows for count in row.events)
    branches = [f"M{MARGIN} {y[top.key]:.1f}H{left}"]
    for row in rows:
        node, own_x, own_y = row.node, x[row.node.key], y[row.node.key]
        if row.is_tip:
            band = {"y": own_y - step / 2, "width": width - MARGIN - columns.name + 3, "height": step}
            svg.add("rect", "", x=columns.name - 3, fill="#f3f5f7", **band)
        svg.line(
            own_x, own_y, columns.name - 4, own_y, stroke=FAINT, stroke_width=0.6, stroke_dasharray="1 2"
        )
        if node is not top and node.parent is not None:
            branches.append(elbow(x[node.parent], y[node.parent], own_x, own_y))
        if row.is_tip and node.leaves > 1:
            far_x = max(left + (row.far_distance - origin) * scale, own_x + 3)
            triangle = f"M{own_x:.1f} {own_y:.1f}L{far_x:.1f} {own_y - step / 2:.1f}v{step:.1f}Z"
            svg.add("path", d=triangle, fill=MUTED)
        elif not row.is_tip:
            svg.add("circle", cx=own_x, cy=own_y, r=1.6)
        _draw_cells(svg, row, own_y, columns, size, most_events)
    svg.add("path", d="".join(branches), fill="none", stroke=INK, stroke_linecap="square")

    bottom = _HEADING_HEIGHT + len(rows) * step + 12
    if tree.has_lengths and any(row.far_distance > origin for row in rows):
        svg.scale_bar(left, bottom, scale, (columns.name - left) / 3, "substitutions per site")
        bottom += 15
    notes = ["The events are those of annotated genes, so a gene that an annotation lacks counts as lost."]
    if any(row.is_tip and row.node.leaves > 1 for row in rows):
        notes.append("A triangle is a collapsed clade. Its events include all those within it.")
    return svg.finish(svg.note(bottom, " ".join(notes)))


def tree_rows(tree: SpeciesTree, top: Node) -> list[Row]:
    """From the top of the figure down."""
    opened = _opened_nodes(tree, top)
    rows = []
    for node in tree.clade(top):
        if node is not top and node.parent not in opened:
            continue
        is_tip = node.key not in opened
        summed = tree.clade(node) if is_tip else [node]
        gains, losses = sum(own.gains for own in summed), sum(own.losses for own in summed)
        duplications = sum(own.duplications for own in summed)
        # What the root had was not gained on any branch of this tree.
        events = (None, None, duplications) if node.parent is None else (gains, losses, duplications)
        label = f"{node.name}: {node.leaves:,} genomes" if is_tip and node.leaves > 1 else node.name
        rows.append(Row(node, is_tip, label, events, max(tree.distance[own.key] for own in summed)))

    def place(row: Row) -> float:
        return row.node.first_leaf if row.is_tip else tree.children(row.node)[1].first_leaf - 0.5

    return sorted(rows, key=place)


def _opened_nodes(tree: SpeciesTree, top: Node) -> set[int]:
    """The inner nodes that are drawn. The clades that stay collapsed are those of least total length."""
    length_before = [0.0, *accumulate(node.length or 0 for node in tree.nodes)]

    def entry(node: Node) -> tuple[float, int, int]:
        total_length = length_before[node.key + 2 * node.leaves - 1] - length_before[node.key + 1]
        return -total_length, -node.leaves, node.key

    opened: set[int] = set()
    waiting = [entry(top)] if top.leaves > 1 else []
    while waiting and len(opened) + 1 < MOST_TIPS:
        node = tree.nodes[heapq.heappop(waiting)[-1]]
        opened.add(node.key)
        for child in tree.children(node):
            if child.leaves > 1:
                heapq.heappush(waiting, entry(child))
    return opened


def _lay_out_columns(rows: list[Row], width: int, size: float) -> _Columns:
    is_wide = width >= PAPER_WIDTH
    event_width = 74 if is_wide else 44
    events_end = width - MARGIN - (40 if is_wide else 0)
    events = [events_end - event_width * place for place in (3, 2, 1)]
    has_support = is_wide and any(row.node.support is not None for row in rows)
    name_end = events[0] - (50 if has_support else 4)
    name_width = min(max(text_width(row.label, size) for row in rows), 0.3 * width)
    support = events[0] - 10 if has_support else None
    genes = width - MARGIN - 2 if is_wide else None
    return _Columns(name_end - max(name_width, 34), name_end, support, events, event_width, genes)


def _draw_headings(svg: Svg, columns: _Columns) -> None:
    y = _HEADING_HEIGHT - 9
    with svg.group(font_weight="bold"):
        svg.text(columns.name, y, "Node", SMALL_FONT_SIZE)
        for title, x in zip(_EVENTS, columns.events, strict=True):
            fits = text_width(title, SMALL_FONT_SIZE) < columns.event_width
            svg.text(x, y, title if fits else f"{title[:4]}.", SMALL_FONT_SIZE)
        for title, end in (("Support", columns.support), ("Genes", columns.genes)):
            if end is not None:
                svg.text(end, y, title, SMALL_FONT_SIZE, text_anchor="end")
    rule_y = _HEADING_HEIGHT - 1
    svg.line(columns.name - 3, rule_y, svg.width - MARGIN, rule_y, stroke=MUTED, stroke_width=0.6)


def _draw_cells(svg: Svg, row: Row, y: float, columns: _Columns, size: float, most_events: int) -> None:
    node, small = row.node, min(size, SMALL_FONT_SIZE)
    with svg.group(class_="row", data_node=node.name):
        label = shortened(row.label, columns.name_end - columns.name + 0.01, size)
        svg.text(columns.name, y, label, size if row.is_tip else small, fill=INK if row.is_tip else MUTED)
        if columns.support is not None and node.support is not None:
            svg.text(columns.support, y, f"{node.support:.2f}", small, text_anchor="end", fill=MUTED)
        longest_bar = max(columns.event_width - 7 - text_width(f"{most_events:,}", small), 4)
        for count, colour, x in zip(row.events, _EVENTS.values(), columns.events, strict=True):
            if count:
                length = max(longest_bar * count / most_events, 0.6)
                svg.add("rect", x=x, y=y - 0.4 * size, width=length, height=0.8 * size, fill=colour)
                svg.text(x + length + 2, y, f"{count:,}", small)
            elif count == 0:
                svg.text(x + 2.6, y, "0", small, fill=FAINT)
        if columns.genes is not None:
            svg.text(columns.genes, y, f"{node.genes:,}", small, text_anchor="end")
