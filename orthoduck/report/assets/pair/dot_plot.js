// The dot plot, of the orthologs or of the nems. What it draws, and where it is zoomed to, is in the address.

const NARROW_PADDING = { left: 66, right: 48, top: 56, bottom: 70 };
const SEQUENCES_IN_A_MENU = 300;
const POINTER_REACH = { mouse: 6, touch: 16 }; // pixels
const LAYERS = { genes: ["pairs", "blocks"], nems: ["lines", "blocks", "squares"] };

const wholeRange = ({ tracks }) => [0, tracks.end.at(-1)];

function fittedDotSpec(spec, room) {
  if (room >= spec.width + spec.padding.left + spec.padding.right) return spec;
  const padding = room < 640 ? NARROW_PADDING : spec.padding;
  const side = Math.min(spec.width, Math.max(room - padding.left - padding.right, 290)); // less could not be read
  return { ...spec, padding, width: side, height: side };
}

function markText(mark, genomes) {
  const places = [[mark.x, mark.x2], [mark.y, mark.y2]].map((range, side) => `${genomes[side].title}, ${placeText(genomes[side].tracks, ...range)}`);
  const content = mark.nems ? `${counted(mark.nems, "nem")}, ${grouped(mark.bases)} bp` : mark.genes && counted(mark.genes, "ortholog pair");
  const block = mark.nems ? "Synteny block" : "In a synteny block"; // one of genes is drawn in pieces
  const title = content ? (mark.isBlock ? `${block} of ${content}` : content) : `${geneLabel(mark.gene1)} and ${geneLabel(mark.gene2)}`;
  return [title, ...places, mark.kind].join("\n");
}

function fillSequenceMenu(menu, { name, start, end }) {
  const longest = rowNumbers(name.length).sort((a, b) => end[b] - start[b] - (end[a] - start[a])).slice(0, SEQUENCES_IN_A_MENU);
  for (const track of longest.sort((a, b) => a - b).filter((track) => start[track] < end[track])) {
    menu.append(element("option", { value: `${start[track]}-${end[track]}` }, name[track]));
  }
}

// `geneDots` is null without orthologs that have positions. Resolves to a function that shows a range of each axis.
async function dotPlot(genomes, geneDots) {
  const chart = document.getElementById("dot-chart");
  const section = chart.closest("section");
  const all = (selector) => [...section.querySelectorAll(selector)];
  const tooltip = document.body.appendChild(element("div", { id: "tooltip", hidden: true }));
  const hasNems = Boolean(document.getElementById("packed-nem-dots"));
  const usual = geneDots ? "genes" : "nems";
  const plotSize = () => [views[chart.id].width(), views[chart.id].height()];
  let draws, nemDots, shownOptions;

  function onPoint(event, [right, up]) {
    const [width, height] = plotSize();
    const isInside = Math.min(right, up) >= 0 && Math.max(right, up) <= 1;
    const reach = POINTER_REACH[event.pointerType] ?? POINTER_REACH.mouse;
    const mark = isInside && markAt(views[chart.id], LAYERS[draws], [right * width, (1 - up) * height], reach);
    const isPair = mark?.gene1 !== undefined;
    chart.style.cursor = isPair ? "pointer" : "";
    tooltip.hidden = !mark || (isPair && event.type === "click");
    if (isPair && event.type === "click") showGene(mark.gene1);
    if (tooltip.hidden) return;
    tooltip.textContent = markText(mark, genomes);
    Object.assign(tooltip.style, { left: 0, top: `${event.pageY + 14}px` });
    tooltip.style.left = `${Math.max(0, Math.min(event.pageX + 12, document.documentElement.clientWidth - tooltip.offsetWidth - 4))}px`;
  }

  function chosenMarks() {
    const gene = shownGene();
    const own = geneDots.pairs.filter(({ gene1, gene2 }) => gene1 === gene || gene2 === gene);
    return own.map(({ x, x2, y, y2 }) => ({ x: (x + x2) / 2, y: (y + y2) / 2 }));
  }

  async function refill() {
    const marks = draws === "genes" ? geneMarksInView(geneDots, ...zoom.ranges()) : nemMarksInView(nemDots, ...zoom.ranges());
    const isEmpty = Object.values(marks).every((rows) => !rows.length);
    section.querySelector(".status").textContent = isEmpty ? `No ${draws === "genes" ? "ortholog" : "nem"} lies in this range.` : "";
    if (draws === "genes") marks.chosen = chosenMarks();
    for (const [layer, rows] of Object.entries(marks)) {
      views[chart.id].data(layer, document.getElementById(`show-${layer}`)?.checked === false ? [] : rows);
    }
    all("select").forEach((menu, side) => {
      menu.value = zoom.ranges()[side].map(Math.round).join("-");
      menu.selectedIndex = Math.max(menu.selectedIndex, 0);
    });
    tooltip.hidden = true;
    await zoom.draw();
  }

  // The nems are unpacked when they are first asked for, since a mammal has many.
  async function embed(wanted) {
    const spec = await unpack(wanted === "genes" ? "gene-chart" : "nem-chart");
    if (wanted === "nems" && !nemDots) {
      const packed = await unpack("nem-dots");
      nemDots = { ...packed, squares: recordsOf(packed.squares), blocks: recordsOf(packed.blocks) };
    }
    await embedVega(chart.id, fittedDotSpec(spec, chart.clientWidth), { renderer: "canvas", tooltip: false });
    draws = wanted;
    section.classList.toggle("nems", draws === "nems");
  }

  async function restore() {
    const wanted = hasNems && address.get("dot-chart.draws") === "nems" ? "nems" : usual;
    const hidden = address.get("dot-chart.hides")?.split(",") ?? [];
    const options = JSON.stringify([wanted, hidden, shownGene()]);
    if (!zoom.restore() && options === shownOptions) return;
    shownOptions = options;
    for (const radio of all("[type=radio]")) radio.checked = radio.value === wanted;
    for (const box of all("[type=checkbox]")) box.checked = !hidden.includes(box.id.replace("show-", ""));
    if (wanted !== draws) await embed(wanted);
    await refill();
  }

  function onOption() {
    const wanted = section.querySelector("[type=radio]:checked")?.value ?? usual;
    const hidden = all("[type=checkbox]:not(:checked)").map((box) => box.id.replace("show-", ""));
    const changes = { "dot-chart.draws": wanted === usual ? null : wanted, "dot-chart.hides": hidden.join(",") };
    address.replace({ ...changes, ...zoom.addressOf(zoom.ranges()) }, section.id);
    inTurn(restore);
  }

  const inTurn = oneAtATime();
  const axes = genomes.map((genome, side) => ({ signal: side ? "zoom_y" : "zoom_x", whole: wholeRange(genome), isUpright: side === 1 }));
  const zoom = zoomable(chart, axes, { plotSize, onPoint, onSettled: () => inTurn(refill) });
  for (const input of all("input")) input.onchange = onOption;
  all("select").forEach((menu, side) => {
    fillSequenceMenu(menu, genomes[side].tracks);
    menu.onchange = () => zoom.moveTo(zoom.ranges().with(side, menu.value ? menu.value.split("-").map(Number) : axes[side].whole));
  });
  chart.addEventListener("pointerleave", (event) => (tooltip.hidden ||= event.pointerType === "mouse"));
  onNewWidth(() => inTurn(() => embed(draws).then(refill)));
  printAsSvg(chart);
  address.watch(() => inTurn(restore));
  await inTurn(restore);

  return (wanted, across, up) => {
    const ranges = zoom.addressOf([across ?? axes[0].whole, up ?? axes[1].whole]);
    address.go({ ...ranges, "dot-chart.draws": wanted === usual ? null : wanted }, section.id);
  };
}

// Gives a function that runs each task after the last has ended, so that none meets a half-made view.
function oneAtATime() {
  let last = Promise.resolve();
  return (task) => (last = last.then(task, task));
}

// A canvas has the screen's resolution, which is coarse on paper.
function printAsSvg(chart) {
  addEventListener("beforeprint", async () => {
    const svg = new DOMParser().parseFromString(await views[chart.id].toSVG(), "image/svg+xml").documentElement;
    chart.querySelector(".for-print")?.remove();
    chart.append(element("div", { className: "for-print" }, svg));
  });
  addEventListener("afterprint", () => chart.querySelector(".for-print")?.remove());
}
