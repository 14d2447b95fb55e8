// The heat map of the share of orthogroups that every two genomes have in common.

function drawHeatMap({ names, shared, jaccard, identity }) {
  const order = [...names.keys()];
  const canvas = document.getElementById("heatmap"), pen = canvas.getContext("2d"), count = order.length;
  const side = Math.max(1, Math.min(56, Math.floor(840 / count))), isLabelled = side >= 9;
  const font = `${Math.min(13, side - 1)}px system-ui, sans-serif`;
  pen.font = font;
  const margin = isLabelled ? Math.min(220, Math.max(...names.map((name) => pen.measureText(name).width))) + 10 : 0;
  const size = Math.ceil(margin + side * count);
  canvas.width = canvas.height = size * PNG_SCALE; // sharp in print, and when saved
  canvas.style.width = `${size}px`;
  pen.scale(PNG_SCALE, PNG_SCALE);
  Object.assign(pen, { font, textBaseline: "middle" });
  // Strains share nearly all, so the shades span only the shares that occur.
  const shares = order.flatMap((one) => order.filter((two) => two !== one).map((two) => jaccard[one][two]));
  const [least, most] = [Math.min(...shares), Math.max(...shares)];
  document.getElementById("shades").textContent = most > least ? `, from ${Math.round(100 * least)}% to ${Math.round(100 * most)}%` : "";
  order.forEach((one, row) => {
    const middle = margin + side * (row + 0.5);
    order.forEach((two, column) => {
      const share = jaccard[one][two], gap = isLabelled ? 1 : 0;
      const shade = most > least ? (share - least) / (most - least) : share;
      pen.fillStyle = one === two ? "white" : `hsl(208 70% ${90 - 63 * shade}%)`;
      pen.fillRect(margin + side * column, margin + side * row, side - gap, side - gap);
      if (side < 26 || one === two) return;
      Object.assign(pen, { fillStyle: shade > 0.6 ? "white" : "#1f2933", textAlign: "center" });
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
  canvas.onpointermove = canvas.onpointerdown = (event) => {
    const shrunk = size / canvas.clientWidth;
    const [one, two] = [event.offsetY, event.offsetX].map((at) => order[Math.floor((at * shrunk - margin) / side)]);
    const isPair = one !== undefined && two !== undefined && one !== two;
    document.getElementById("pair-status").textContent = !isPair ? "" :
      `${names[one]} and ${names[two]} share ${grouped(shared[one][two])} orthogroups (${Math.round(100 * jaccard[one][two])}%)` +
      (identity[one][two] ? `; their orthologs have a median identity of ${Math.round(100 * identity[one][two])}%.` : ".");
  };
}
