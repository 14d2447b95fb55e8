"""The riparian plot: a row for each genome, with ribbons for the blocks of genes between the rows."""

import re
from collections import Counter, defaultdict

from orthoduck.report.groups.ribbons import Chromosome, Ribbon, Riparian, Span
from orthoduck.report.groups.svg import (
    BLUE,
    INK,
    MARGIN,
    ORANGE,
    PAPER_WIDTH,
    Svg,
    fitting_size,
    shortened,
    text_width,
)

MOST_GENOMES = 12  # unless they are named
# Paul Tol's muted palette, which colour-blind readers can tell apart.
_PALETTE = ["#332288", "#ddcc77", "#117733", "#cc6677", "#88ccee", "#882255", "#44aa99", "#999933", "#aa4499"]
_GREY = "#bbbbbb"
_BAR_HEIGHT, _LABEL_SIZE, _LEAST_LABEL_SIZE = 11, 8, 5
# If one sequence has this share of the reference's genes, its colour would tell nothing.
_ONE_CHROMOSOME = 0.8
_LEAST_OUTLINED_WIDTH = 10  # pixels
_PREFIX = re.compile(r"(?i)^(chromosome|chrom|chr|scaffold|contig)[_.-]?(?=.)")


def draw_riparian(plot: Riparian, width: int = PAPER_WIDTH, note: str = "") -> str:
    size = fitting_size(plot.genomes, 0.26 * width)
    name_room = min(max(text_width(genome, size) for genome in plot.genomes), 0.26 * width)
    left, right = MARGIN + name_room + 8, width - MARGIN
    step = max(56, min(110, 660 / len(plot.rows)))
    y = [MARGIN + row * step for row in range(len(plot.rows))]
    scale, x = _place_chromosomes(plot.rows, left, right)
    reference = plot.rows[plot.reference]
    sizes = [chromosome.genes for chromosome in reference]
    by_orientation = max(sizes) >= _ONE_CHROMOSOME * sum(sizes)
    colours = {} if by_orientation else _colours(reference, plot.ribbons)

    def ends(span: Span) -> list[float]:
        return [x[span.chromosome] + rank * scale for rank in span.drawn_ends()]

    svg = Svg(width, "The blocks of genes between neighbouring genomes")
    with svg.group(class_="ribbons", fill_opacity=0.7, stroke_width=0.3):
        for ribbon in plot.ribbons:
            if by_orientation:
                colour = ORANGE if ribbon.is_twisted() else BLUE
            else:
                colour = colours.get(ribbon.source, _GREY) if ribbon.source else _GREY
            row = ribbon.above.chromosome.row
            lower_ends = ends(ribbon.below)[::-1] if ribbon.is_twisted() else ends(ribbon.below)
            path = _ribbon_path(ends(ribbon.above), y[row] + _BAR_HEIGHT, lower_ends, y[row + 1])
            # An inversion may lie within a larger block of the same colour.
            is_outlined = ribbon.is_twisted() and ribbon.genes * scale >= _LEAST_OUTLINED_WIDTH
            svg.add("path", _tooltip(plot, ribbon), d=path, fill=colour, stroke=INK if is_outlined else None)
    for row, (genome, chromosomes) in enumerate(zip(plot.genomes, plot.rows, strict=True)):
        weight = "bold" if row == plot.reference and not by_orientation else None
        name = shortened(genome, name_room, size)
        svg.text(left - 6, y[row] + _BAR_HEIGHT / 2, name, size, text_anchor="end", font_weight=weight)
        for chromosome in chromosomes:
            _draw_chromosome(svg, chromosome, x[chromosome], y[row], chromosome.genes * scale)

    bottom = y[-1] + _BAR_HEIGHT + 14
    svg.scale_bar(left, bottom, scale, max((right - left) / 6, 2 * scale), "genes")
    bottom += 15
    if by_orientation:
        bottom = svg.legend(bottom, [("same orientation", BLUE), ("inverted", ORANGE)])
    return svg.finish(svg.note(bottom, " ".join([*_notes(plot, by_orientation), note])))


def _colours(reference: list[Chromosome], ribbons: list[Ribbon]) -> dict[Chromosome, str]:
    """There are more chromosomes than colours. Two that share one should not meet on a sequence elsewhere."""
    genes_on: dict[Chromosome | None, Counter[Chromosome]] = defaultdict(Counter)  # by their source
    for ribbon in ribbons:
        for span in (ribbon.above, ribbon.below):
            genes_on[ribbon.source][span.chromosome] += ribbon.genes
    painted: dict[str, Counter[Chromosome]] = {colour: Counter() for colour in _PALETTE}
    waiting, colours = list(_PALETTE), {}  # the colour that has waited longest comes first
    for source in reference:
        # The latest colours are left out, so that neighbours in the reference differ.
        overlaps = {colour: (genes_on[source] & painted[colour]).total() for colour in waiting[:-3]}
        colours[source] = colour = min(overlaps, key=overlaps.__getitem__)
        painted[colour].update(genes_on[source])
        waiting.remove(colour)
        waiting.append(colour)
    return colours


def _place_chromosomes(
    rows: list[list[Chromosome]], left: float, right: float
) -> tuple[float, dict[Chromosome, float]]:
    """The pixels of a gene, which all rows share, and where each sequence begins. Each row is centred."""
    room = right - left
    gaps = [min(4, 0.15 * room / len(row)) for row in rows]
    genes = [sum(chromosome.genes for chromosome in row) for row in rows]
    all_gaps = [gap * (len(row) - 1) for gap, row in zip(gaps, rows, strict=True)]
    scale = min((room - spent) / count for spent, count in zip(all_gaps, genes, strict=True))
    x = {}
    for number, row in enumerate(rows):
        at = left + (room - all_gaps[number] - genes[number] * scale) / 2
        for chromosome in row:
            x[chromosome] = at
            at += chromosome.genes * scale + gaps[number]
    return scale, x


def _ribbon_path(upper_ends: list[float], top: float, lower_ends: list[float], bottom: float) -> str:
    (upper1, upper2), (lower1, lower2) = ([f"{x:.1f}" for x in ends] for ends in (upper_ends, lower_ends))
    middle = f"{(top + bottom) / 2:.0f}"
    down = f"M{upper1} {top:.1f}C{upper1} {middle} {lower1} {middle} {lower1} {bottom:.1f}"
    return f"{down}H{lower2}C{lower2} {middle} {upper2} {middle} {upper2} {top:.1f}Z"


def _draw_chromosome(svg: Svg, chromosome: Chromosome, x: float, y: float, width: float) -> None:
    tooltip = f"{chromosome.name}: {chromosome.genes:,} genes{', reversed' if chromosome.is_flipped else ''}"
    fill = "#d5dbe1" if chromosome.is_flipped else "white"
    outline = min(0.7, width / 4)
    shape = {"x": x, "y": y, "width": width, "height": _BAR_HEIGHT, "rx": min(3, width / 2)}
    svg.add("rect", tooltip, fill=fill, stroke=INK, stroke_width=outline, **shape)
    label = _PREFIX.sub("", chromosome.name)
    size = min(_LABEL_SIZE, width / text_width(label or " ", 1))
    if size >= _LEAST_LABEL_SIZE:
        middle = x + width / 2, y + _BAR_HEIGHT / 2
        svg.text(*middle, label, size, text_anchor="middle", pointer_events="none")


def _tooltip(plot: Riparian, ribbon: Ribbon) -> str:
    above, below = ribbon.above.chromosome, ribbon.below.chromosome
    places = f"{plot.genomes[above.row]} {above.name} and {plot.genomes[below.row]} {below.name}"
    return f"{places}: {ribbon.genes:,} pairs of genes{', on opposite strands' if ribbon.is_reverse else ''}"


def _notes(plot: Riparian, by_orientation: bool) -> list[str]:
    notes = []
    if not plot.ribbons:
        notes.append("No two neighbouring genomes share a block.")
    elif not by_orientation:
        notes.append(f"A ribbon has the colour of its genes' sequence in {plot.genomes[plot.reference]}.")
        notes.append("A twisted ribbon is inverted.")
    if any(chromosome.is_flipped for row in plot.rows for chromosome in row):
        notes.append("Shaded sequences are drawn reversed.")
    if plot.ribbons_left_out:
        notes.append(f"Left out: the {plot.ribbons_left_out:,} smallest ribbons.")
    if plot.sequences_left_out:
        notes.append(f"Small sequences without a ribbon are left out ({plot.sequences_left_out:,}).")
    return notes
