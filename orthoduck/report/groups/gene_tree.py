"""The figure of one orthogroup's tree.

The page cannot hold a drawing of every tree, so assets/groups/gene_tree.js draws the same figure in the
browser. A test holds the two to the same shapes.
"""

from collections.abc import Sequence
from typing import NamedTuple

from orthoduck.report.groups.species import elbow, root_distances
from orthoduck.report.groups.svg import (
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

_ROW_HEIGHT, _TOP = 13, 26
_MARK = 6  # the side of a duplication's square
_LEAST_BRANCH = 8
_DASHES = "3 2"


class TreeNode(NamedTuple):
    parent: int | None
    length: float
    duplicated_on: str | None  # for a duplication, the node of the species tree below its branch
    is_collateral: bool
    genome: str | None  # for a gene, like the next two
    gene: str | None
    name: str | None


def draw_gene_tree(title: str, nodes: Sequence[TreeNode], width: int = PAPER_WIDTH) -> str:
    """`nodes` are in preorder."""
    has_lengths = any(node.length > 0 for node in nodes)
    distance = root_distances([node.parent for node in nodes], [node.length for node in nodes])
    labels = {number: _label(node) for number, node in enumerate(nodes) if node.gene is not None}
    y = [0.0] * len(nodes)
    for row, number in enumerate(labels):
        y[number] = _TOP + (row + 0.5) * _ROW_HEIGHT
    for number, node in reversed(list(enumerate(nodes))):
        if node.parent is not None:
            y[node.parent] += y[number] / 2
    label_room = min(max(map(text_width, labels.values())), 0.62 * width)
    left = MARGIN + 6
    tree_width = width - MARGIN - label_room - 4 - left
    scale, x = _spread_out(nodes, distance, left, tree_width)

    svg = Svg(width, f"The gene tree of {title}")
    svg.text(MARGIN, 12, shortened(title, 0.9 * (width - 2 * MARGIN)), font_weight="bold")
    solid = [f"M{MARGIN} {y[0]:.1f}H{left}"]
    dashed: list[str] = []
    for number, node in enumerate(nodes):
        if node.parent is not None:
            branch = elbow(x[node.parent], y[node.parent], x[number], y[number])
            (dashed if node.is_collateral else solid).append(branch)
    svg.add("path", d="".join(solid), fill="none", stroke=INK, stroke_linecap="square")
    if dashed:
        svg.add("path", d="".join(dashed), fill="none", stroke=INK, stroke_dasharray=_DASHES)
    for number, node in enumerate(nodes):
        if node.duplicated_on is not None:
            _draw_mark(svg, x[number], y[number], f"Duplication on the branch above {node.duplicated_on}")
        elif number in labels:
            room = width - MARGIN - x[number] - 3
            svg.text(x[number] + 4, y[number], shortened(labels[number], room))

    bottom = _TOP + len(labels) * _ROW_HEIGHT + 12
    if has_lengths:
        svg.scale_bar(left, bottom, scale, tree_width / 3, "substitutions per site")
    else:
        svg.text(
            left, bottom, "Without branch lengths: only the branching is drawn.", SMALL_FONT_SIZE, fill=MUTED
        )
    bottom += 15
    if any(node.duplicated_on is not None for node in nodes):
        _draw_mark(svg, left + _MARK / 2, bottom, "")
        svg.text(left + 11, bottom, "duplication", SMALL_FONT_SIZE, fill=MUTED)
        if dashed:
            svg.line(left + 78, bottom, left + 96, bottom, stroke=INK, stroke_dasharray=_DASHES)
            svg.text(left + 101, bottom, "collateral copy", SMALL_FONT_SIZE, fill=MUTED)
        bottom += 15
    if has_lengths and any(own > left + far * scale for own, far in zip(x, distance, strict=True)):
        remark = "Very short branches at a duplication are drawn longer."
        svg.text(left, bottom, remark, SMALL_FONT_SIZE, fill=MUTED)
        bottom += 15
    return svg.finish(bottom)


def _spread_out(
    nodes: Sequence[TreeNode], distance: list[float], left: float, width: float
) -> tuple[float, list[float]]:
    """The scale, and each node's x. The branches at a duplication have a least length, so its copies show."""
    is_widened, steps = [False] * len(nodes), [0] * len(nodes)
    for number, node in enumerate(nodes):
        if node.parent is not None:
            is_widened[number] = (node.duplicated_on or nodes[node.parent].duplicated_on) is not None
            steps[number] = steps[node.parent] + int(is_widened[number])
    step = min(_LEAST_BRANCH, 0.4 * width / (max(steps) or 1))
    scale = (width - step * max(steps)) / (max(distance) or 1)
    x = [left + own * scale for own in distance]
    for number, node in enumerate(nodes):
        if node.parent is not None:
            x[number] = max(x[number], x[node.parent] + (step if is_widened[number] else 0))
    return scale, x


def _label(node: TreeNode) -> str:
    symbol = f" ({node.name})" if node.name and node.name != node.gene else ""
    return f"{node.genome} · {node.gene}{symbol}"


def _draw_mark(svg: Svg, x: float, y: float, tooltip: str) -> None:
    svg.add("rect", tooltip, x=x - _MARK / 2, y=y - _MARK / 2, width=_MARK, height=_MARK, fill=VERMILION)
