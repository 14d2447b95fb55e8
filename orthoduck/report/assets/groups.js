// The heatmap of the genomes, and the search for a gene.

function drawHeatmap({ names, shared, jaccard, identity }) {
  const order = [...names.keys()];
  const canvas = document.getElementById("heatmap"), pen = canvas.getContext("2d"), count = order.length;
  const side = Math.max(1, Math.min(56, Math.floor(840 / count))), isLabelled = side >= 9;
  const font = `${Math.min(13, side - 1)}px system-ui, sans-serif`;
  pen.font = font;
  const margin = isLabelled ? Math.min(220, Math.max(...names.map((name) => pen.measureText(name).width))) + 10 : 0;
  const size = Math.ceil(margin + side * count);
  canvas.width = canvas.height = size * devicePixelRatio;
  canvas.style.width = canvas.style.height = `${size}px`;
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font, textBaseline: "middle" });
  order.forEach((one, row) => {
    const middle = margin + side * (row + 0.5);
    order.forEach((two, column) => {
      const share = jaccard[one][two], gap = isLabelled ? 1 : 0;
      pen.fillStyle = one === two ? "#eaeef1" : `hsl(208 70% ${97 - 70 * share}%)`;
      pen.fillRect(margin + side * column, margin + side * row, side - gap, side - gap);
      if (side < 26 || one === two) return;
      Object.assign(pen, { fillStyle: share > 0.6 ? "white" : "#1f2933", textAlign: "center" });
      pen.fillText(Math.round(100 * share), margin + side * (column + 0.5), middle);
    });
    if (!isLabelled) return;
    Object.assign(pen, { fillStyle: "#1f2933", textAlign: "right" });
    pen.fillText(names[one], margin - 6, middle, margin - 8);
    pen.save();
    pen.rotate(-Math.PI / 2);
    pen.textAlign = "left";
    pen.fillText(names[one], 6 - margin, middle, margin - 8);
    pen.restore();
  });
  canvas.onmousemove = (event) => {
    const [one, two] = [event.offsetY, event.offsetX].map((at) => order[Math.floor((at - margin) / side)]);
    const isPair = one !== undefined && two !== undefined && one !== two;
    document.getElementById("pair-status").textContent = !isPair ? "" :
      `${names[one]} and ${names[two]} share ${grouped(shared[one][two])} orthogroups (${Math.round(100 * jaccard[one][two])}%)` +
      (identity[one][two] ? `; their orthologs have a median identity of ${Math.round(100 * identity[one][two])}%.` : ".");
  };
}

function listGenes({ names, orthogroups }, genes) {
  const root = document.getElementById("gene-table"), input = root.querySelector("input");
  const fact = (row, index) => orthogroups[genes.orthogroup[row]]?.[index];
  const label = (row) => genes.orthogroup[row] === null ? "unassigned" : `OG${String(genes.orthogroup[row]).padStart(7, "0")}`;
  const texts = [
    { title: "Gene", value: (row) => genes.gene[row] },
    { title: "Name", value: (row) => genes.name[row] },
    { title: "Genome", value: (row) => names[genes.genome[row]] },
    { title: "Orthogroup", value: label },
    { title: "Its description", value: (row) => fact(row, 2) },
  ];
  const numbers = [
    { title: "Its genes", value: (row) => fact(row, 0) ?? 1, isNumber: true },
    { title: "Its genomes", value: (row) => fact(row, 1) ?? 1, isNumber: true },
    { title: "Lineal group", value: (row) => genes.lineal[row], isNumber: true },
  ];
  searchableTable(root, {
    rowCount: genes.gene.length,
    columns: [...texts, ...numbers].filter((column) => genes.gene.some((_, row) => column.value(row) != null)),
    pageRows: 20,
    searchText: (row) => texts.map((column) => column.value(row) ?? "").join(" "),
    onChoose: (row) => {
      if (genes.orthogroup[row] === null) return;
      input.value = label(row);
      input.oninput();
    },
  });
}

startPage(async () => {
  const [overview, genes] = await unpack("groups");
  drawHeatmap(overview.heatmap);
  listGenes(overview, genes);
});
