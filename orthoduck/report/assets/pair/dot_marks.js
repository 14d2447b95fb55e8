// The marks of a dot plot. Vega is handed, for each view, no more than it can draw at once.

const LINES_IN_VIEW = 6000, SQUARES_IN_VIEW = 8000, BLOCKS_IN_VIEW = 3000;
const CELLS_A_SIDE = 1440; // two for each pixel of the plot

const sloped = (box) => (box.is_reverse ? { ...box, y: box.y2, y2: box.y } : { ...box });
const overlaps = ([left, right], [bottom, top]) => (box) => box.x < right && box.x2 > left && box.y < top && box.y2 > bottom;

function pairBoxes(pairs, { origin, start, end }) {
  return recordsOf(pairs).map((pair) => ({
    ...pair,
    x: origin[pair.gene1] + start[pair.gene1],
    x2: origin[pair.gene1] + end[pair.gene1],
    y: origin[pair.gene2] + start[pair.gene2],
    y2: origin[pair.gene2] + end[pair.gene2],
  }));
}

// Of the pairs that would be drawn exactly on top of each other, one stands for all.
function geneMarksInView({ pairs, blocks }, across, up) {
  const inView = overlaps(across, up);
  const cell = (place, [low, high]) => Math.floor(((place - low) / (high - low)) * CELLS_A_SIDE);
  const distinct = new Map();
  for (const pair of pairs.filter(inView)) {
    distinct.set([cell(pair.x, across), cell(pair.x2, across), cell(pair.y, up), cell(pair.y2, up), pair.synteny].join(), pair);
  }
  return {
    pairs: [...distinct.values()].map(sloped),
    blocks: blocks.filter(inView).map((block) => sloped({ ...block, isBlock: true })),
  };
}

// The lines come longest first, so the first in view stay lines and the rest are summed.
function nemMarksInView(dots, [left, right], [bottom, top]) {
  const { x, y, length, is_reverse } = dots.lines;
  const lines = [], others = [];
  for (let nem = 0; nem < x.length; nem++) {
    const x2 = x[nem] + length[nem], y2 = y[nem] + length[nem];
    if (x[nem] >= right || x2 <= left || y[nem] >= top || y2 <= bottom) continue;
    if (lines.length === LINES_IN_VIEW) others.push(nem);
    else lines.push(sloped({ x: x[nem], x2, y: y[nem], y2, is_reverse: is_reverse[nem], nems: 1, bases: length[nem] }));
  }
  let summed;
  for (const grid of dots.grids) {
    const width = (right - left) / grid, height = (top - bottom) / grid;
    const place = (offset, side) => Math.min(Math.max(Math.floor(offset / side), 0), grid - 1);
    summed = new Map();
    for (const nem of others) {
      const across = place(x[nem] + length[nem] / 2 - left, width), up = place(y[nem] + length[nem] / 2 - bottom, height);
      const key = (across * grid + up) * 2 + is_reverse[nem];
      if (!summed.has(key)) {
        const x = left + across * width, y = bottom + up * height;
        summed.set(key, { x, x2: x + width, y, y2: y + height, is_reverse: is_reverse[nem], nems: 0, bases: 0 });
      }
      summed.get(key).nems += 1;
      summed.get(key).bases += length[nem];
    }
    if (summed.size <= SQUARES_IN_VIEW) break;
  }
  const inView = overlaps([left, right], [bottom, top]);
  return {
    lines,
    squares: [...dots.squares.filter(inView).map((square) => ({ ...square })), ...summed.values()],
    blocks: dots.blocks.filter(inView).slice(0, BLOCKS_IN_VIEW).map((block) => sloped({ ...block, isBlock: true })),
  };
}

function placeText({ name, start, end }, from, to) {
  const [low, high] = [Math.round(Math.min(from, to)), Math.round(Math.max(from, to))];
  const first = Math.max(start.findLastIndex((edge) => edge <= low), 0);
  const last = Math.max(start.findLastIndex((edge) => edge < high), first);
  const stop = grouped(Math.min(high, end[last]) - start[last]);
  return `${name[first]}:${grouped(low - start[first] + 1)}–${last === first ? "" : `${name[last]}:`}${stop}`;
}

// The mark nearest to a point of the plot, if it lies within `reach` pixels. Earlier layers come first.
function markAt(view, layers, [across, up], reach) {
  const [x, y] = [view.scale("x"), view.scale("y")];
  function distanceTo(mark, isSquare) {
    const [left, bottom, width, height] = [x(mark.x), y(mark.y), x(mark.x2) - x(mark.x), y(mark.y2) - y(mark.y)];
    const [right, above] = [across - left, up - bottom];
    if (isSquare) return right >= 0 && right <= width && above <= 0 && above >= height ? 0 : Infinity;
    const along = Math.max(0, Math.min(1, (right * width + above * height) / (width ** 2 + height ** 2 || 1)));
    return Math.hypot(right - along * width, above - along * height);
  }
  for (const layer of layers) {
    let [nearest, least] = [null, reach];
    for (const mark of view.data(layer)) {
      const distance = distanceTo(mark, layer === "squares");
      if (distance <= least) [nearest, least] = [mark, distance];
    }
    if (nearest) return nearest;
  }
  return null;
}
