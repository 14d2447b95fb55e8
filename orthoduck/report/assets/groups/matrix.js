// Zooming the matrix that matrix.py drew, and telling which cell the pointer is on.

const FEWEST_COLUMNS = 8;

function matrixView({ overview, presence }) {
  const controls = document.getElementById("matrix-zoom");
  if (!controls) return;
  const { drawn, genomes } = overview.matrix;
  const drawings = [...document.querySelectorAll("#matrix > svg")].map(prepare);
  let [first, count] = [0, drawn.length];

  function prepare(svg, number) {
    const [cells, frame, heading] = [".cells", ".frame", ".range"].map((selector) => svg.querySelector(selector));
    const [x, y, width, height] = ["x", "y", "width", "height"].map((name) => Number(frame.getAttribute(name)));
    const id = `matrix-clip-${number}`;
    const clipped = svgElement("g", { "clip-path": `url(#${id})` });
    cells.replaceWith(svgElement("clipPath", { id }, svgElement("rect", { x, y, width, height })), clipped);
    clipped.append(cells);
    frame.onpointermove = (event) => describe(cellAt(event));
    frame.onclick = (event) => showGroup(overview, cellAt(event).group);
    return { cells, heading, wholeHeading: heading.textContent, x, y, width, height };
  }

  function cellAt({ clientX, clientY, target }) {
    const box = target.getBoundingClientRect();
    const within = (share, size) => Math.max(0, Math.min(size - 1, Math.floor(share * size)));
    return {
      group: drawn[first + within((clientX - box.left) / box.width, count)],
      row: within((clientY - box.top) / box.height, genomes.length),
    };
  }

  function describe({ group, row }) {
    const genome = overview.genomes[genomes[row]];
    controls.querySelector(".status").textContent = `${presence.statusOf(group, row)} in ${genome} · ${titleOfGroup(overview, group)}`;
  }

  function show(wantedFirst, wantedCount) {
    count = Math.min(drawn.length, Math.max(FEWEST_COLUMNS, Math.round(wantedCount)));
    first = Math.max(0, Math.min(drawn.length - count, Math.round(wantedFirst)));
    const isZoomed = count < drawn.length;
    document.getElementById("matrix").classList.toggle("zoomed", isZoomed);
    for (const { cells, heading, wholeHeading, x, y, width, height } of drawings) {
      cells.setAttribute("transform", `translate(${x} ${y}) scale(${width / count} ${height / genomes.length}) translate(${-first} 0)`);
      heading.textContent = isZoomed ? `${grouped(first + 1)}–${grouped(first + count)} of ${grouped(drawn.length)} that vary` : wholeHeading;
    }
    const [zoomIn, zoomOut, left, right] = controls.querySelectorAll("button");
    zoomIn.ariaDisabled = count <= FEWEST_COLUMNS;
    zoomOut.ariaDisabled = !isZoomed;
    left.ariaDisabled = first === 0;
    right.ariaDisabled = first + count === drawn.length;
  }

  if (!controls.querySelector("button")) return; // few columns are named instead
  for (const button of controls.querySelectorAll("button")) {
    const { zoom = 1, move = 0 } = button.dataset;
    button.onclick = () => {
      show(first + move * count, zoom * count);
      address.replace({ columns: count < drawn.length ? `${first + 1}-${first + count}` : null }, "presence");
    };
  }
  address.watch(() => {
    const [, from, to] = address.get("columns")?.match(/^(\d+)-(\d+)$/) ?? [null, 1, drawn.length];
    show(from - 1, to - from + 1);
  });
}
