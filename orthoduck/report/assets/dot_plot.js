// Vega draws the dot plot. This hands it, for each view, no more marks than it can draw at once.

const LINES_IN_VIEW = 6000, SQUARES_IN_VIEW = 8000, BLOCKS_IN_VIEW = 3000;

const sloped = (box) => (box.is_reverse ? { ...box, y: box.y2, y2: box.y } : { ...box });

// The lines come longest first, so the first in view stay lines and the rest are summed.
function marksInView(dots, [left, right], [bottom, top]) {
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
  const inView = (box) => box.x < right && box.x2 > left && box.y < top && box.y2 > bottom;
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

// Resolves to a function that shows a given range of each axis.
async function dotPlot(spec, packedDots, genomes) {
  const dots = { ...packedDots, squares: recordsOf(packedDots.squares), blocks: recordsOf(packedDots.blocks) };
  const whole = genomes.map(({ tracks }) => [0, tracks.end.at(-1)]);
  const view = await embed("dot-chart", spec);
  const tooltip = view.tooltip();
  view.tooltip((handler, event, item, value) => {
    const mark = value && item.datum;
    const text = mark && [
      `${mark.isBlock ? "Synteny block of " : ""}${grouped(mark.nems)} nem${mark.nems > 1 ? "s" : ""}, ${grouped(mark.bases)} bp`,
      `${genomes[0].title}, ${placeText(genomes[0].tracks, mark.x, mark.x2)}`,
      `${genomes[1].title}, ${placeText(genomes[1].tracks, mark.y, mark.y2)}`,
      mark.strand,
    ].join("\n");
    tooltip(handler, event, item, text); // Vega's handler escapes it
  });

  async function refill() {
    const marks = marksInView(dots, view.scale("x").domain(), view.scale("y").domain());
    for (const [layer, rows] of Object.entries(marks)) {
      view.data(layer, document.getElementById(`show-${layer}`)?.checked === false ? [] : rows);
    }
    await view.runAsync();
  }
  const showRanges = (across, up) => view.signal("zoom_x", across).signal("zoom_y", up).runAsync();

  let pause;
  view.addSignalListener("zoom", () => {
    clearTimeout(pause);
    pause = setTimeout(refill, 120);
  });
  for (const box of document.querySelectorAll("#dots input")) box.onchange = refill;
  document.getElementById("whole").onclick = () => showRanges(...whole);
  await refill();
  return (across, up) => {
    document.getElementById("dots").scrollIntoView();
    showRanges(across ?? whole[0], up ?? whole[1]);
  };
}
