// Draws the rows of a neighbourhood as SVG. Every gene gets an arrow of one size, so that the small ones
// of a mammal can be read too. All its look is in attributes, so a saved copy looks the same.

const FAMILY_COLOURS = ["#9ecae1", "#fdd0a2", "#a1d99b", "#d4b9e8", "#fbe58a", "#fcb5b0", "#99d8d2",
  "#d9c2a3", "#f7c3e0", "#cbdf8a", "#b7bff2", "#f5b97f", "#bfe6f5", "#dfd0f7"];
const LOOK = { own: "#0b63b0", rival: "#d9530b", elsewhere: "#e4e7eb", ink: "#1f2933", muted: "#616e7c", line: "#9aa5b1" };
const NAME_SIZES = [11, 10, 9];
const DRAWING_FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif";

// On a narrow screen the arrows are upright, and their names run upwards.
function neighbourhoodSizes(width) {
  const isUpright = width < 640;
  const reach = Math.max(2, Math.floor((width / (isUpright ? 29 : 82) - 1) / 2));
  const slot = width / (2 * reach + 1);
  const height = isUpright ? 88 : 26;
  return { width, isUpright, reach, slot, height, between: isUpright ? 62 : 66, nameRoom: isUpright ? height - 6 : slot - 9 };
}

const measuringPen = document.createElement("canvas").getContext("2d");

function textWidth(text, size) {
  measuringPen.font = `${size}px ${DRAWING_FONT}`;
  return measuringPen.measureText(text).width;
}

// Ids differ at their end, so a long one loses its start.
function shortenedTo(text, room, size) {
  let kept = text.slice(-80);
  if (textWidth(text, size) <= room) return text;
  while (kept.length > 1 && textWidth(`…${kept}`, size) > room) kept = kept.slice(1);
  return `…${kept}`;
}

function arrowPoints(left, top, width, height, strand) {
  const tip = Math.min(8, width / 4);
  const [back, front] = strand < 0 ? [left + width, left] : [left, left + width];
  const neck = front - tip * strand;
  return [[back, top], [neck, top], [front, top + height / 2], [neck, top + height], [back, top + height]].join(" ");
}

// A family has a colour if it is in two rows.
function familyColours(rows, family, gene) {
  const familiesByRow = rows.map((row) => new Set(row.slots.filter(isGeneSlot).map(family)));
  const ownRow = rows.findIndex((row) => row.slots.includes(gene));
  const colours = new Map();
  for (const key of [familiesByRow[ownRow], ...familiesByRow].flatMap((keys) => [...keys])) {
    if (key == null || colours.has(key) || familiesByRow.filter((keys) => keys.has(key)).length < 2) continue;
    colours.set(key, FAMILY_COLOURS[colours.size % FAMILY_COLOURS.length]);
  }
  if (family(gene) != null) colours.set(family(gene), LOOK.own);
  return colours;
}

const isGeneSlot = (slot) => slot !== null && slot !== PLACE;

function drawNeighbourhood(source, gene, rows, rivals, sizes) {
  const { genes, family } = source;
  const { width, slot, height, between } = sizes;
  const colours = familyColours(rows, family, gene);
  const topOf = (row) => 26 + row * (height + between);
  const middleOf = (place) => (place + 0.5) * slot;
  const fillOf = (each) => colours.get(family(each)) ?? (family(each) == null ? "white" : LOOK.elsewhere);

  function ribbon(row, above, below, look) {
    const [y1, y2] = [topOf(row) + height, topOf(row + 1)];
    const [x1, x2, y, half] = [middleOf(above), middleOf(below), (y1 + y2) / 2, slot * 0.3];
    const d = `M${x1 - half},${y1} C${x1 - half},${y} ${x2 - half},${y} ${x2 - half},${y2} H${x2 + half}` +
      ` C${x2 + half},${y} ${x1 + half},${y} ${x1 + half},${y1} Z`;
    return svgElement("path", { d, ...look });
  }

  // A rival contests the gene, or its ortholog, or another rival.
  const contests = (rival, other) => rivals.has(rival) && (other === gene || source.areJoined(gene, other) || rivals.has(other));

  function ribbonsBelow(upper, row) {
    return upper.slots.map((one, above) => rows[row + 1].slots.map((two, below) => {
      if (source.areJoined(one, two)) {
        const fill = colours.get(family(one)) ?? LOOK.line;
        return ribbon(row, above, below, { class: "join", fill, "fill-opacity": fill === LOOK.own ? 0.3 : 0.45 });
      }
      const isRivalry = genes.genome[one] !== genes.genome[two] && (contests(one, two) || contests(two, one));
      return isRivalry && ribbon(row, above, below, { fill: "none", stroke: LOOK.rival, "stroke-dasharray": "4 3" });
    }));
  }

  function box(row, place, strand, look, name, ink) {
    const [x, y] = [middleOf(place), topOf(row) + height / 2];
    const size = NAME_SIZES.find((each) => textWidth(name, each) <= sizes.nameRoom) ?? NAME_SIZES.at(-1);
    const transform = sizes.isUpright ? `rotate(-90 ${x} ${y})` : null;
    return [
      svgElement("polygon", { points: arrowPoints(place * slot + 2, topOf(row), slot - 4, height, strand), ...look }),
      svgElement("text", { x, y: y + 0.35 * size, transform, fill: ink, "font-size": size, "text-anchor": "middle" },
        shortenedTo(name, sizes.nameRoom, size)),
    ];
  }

  function geneArrow(each, row, place) {
    const fill = fillOf(each);
    const stroke = each === gene ? LOOK.ink : rivals.has(each) ? LOOK.rival : LOOK.line;
    const look = { fill, stroke, "stroke-width": stroke === LOOK.line ? 0.7 : 2.2 };
    const strand = (genes.strand[each] ?? 0) * (rows[row].isFlipped ? -1 : 1);
    const locus = locusText(genes.chrom[each], genes.start[each], genes.end[each]);
    return asGeneLink(svgElement("a", { "aria-label": geneLabel(each) },
      svgElement("title", {}, [geneLabel(each), locus, genes.description?.[each]].filter(Boolean).join("\n")),
      box(row, place, strand, look, genes.name[each] ?? genes.id[each], fill === LOOK.own ? "white" : LOOK.ink)), each);
  }

  function caption({ genome, chrom, slots, place, label, isFlipped }, row) {
    const shown = [...slots.filter(isGeneSlot).map((each) => ({ start: genes.start[each], end: genes.end[each] })), ...(place ? [place] : [])];
    const locus = locusText(chrom, Math.min(...shown.map(({ start }) => start)), Math.max(...shown.map(({ end }) => end)));
    const remarks = [locus, isFlipped && "reversed", !sizes.isUpright && label].filter(Boolean).join(" · ");
    const name = source.genomes[genome];
    const size = Math.min(12.5, (12.5 * width) / (1.1 * textWidth(`${name}  ${remarks}`, 12.5)));
    const halo = { stroke: "white", "stroke-width": 3, "stroke-linejoin": "round", "paint-order": "stroke" };
    const isBelow = row > 0 && row === rows.length - 1; // where no ribbon runs
    return svgElement("text", { x: 2, y: topOf(row) + (isBelow ? height + 17 : -8), fill: LOOK.muted, "font-size": size, ...halo },
      svgElement("tspan", { fill: LOOK.ink, "font-weight": "bold" }, name), svgElement("tspan", { dx: 8 }, remarks));
  }

  // The line stops where the genes of the sequence do.
  function drawRow({ slots, label }, row) {
    const [first, last] = [slots.findIndex((each) => each !== null), slots.findLastIndex((each) => each !== null)];
    const y = topOf(row) + height / 2;
    const placeLook = { fill: "white", stroke: LOOK.own, "stroke-width": 1.5, "stroke-dasharray": "4 3" };
    return svgElement("g", { "data-row": row },
      svgElement("line", { x1: first * slot, x2: (last + 1) * slot, y1: y, y2: y, stroke: LOOK.line }),
      caption(rows[row], row),
      slots.map((each, place) => each === PLACE ? box(row, place, 0, placeLook, label, LOOK.own) : each !== null && geneArrow(each, row, place)));
  }

  const whole = topOf(rows.length - 1) + height + 24;
  return svgElement("svg", { viewBox: `0 0 ${width} ${whole}`, width, height: whole, "font-family": DRAWING_FONT },
    rows.slice(0, -1).map(ribbonsBelow), rows.map(drawRow));
}
