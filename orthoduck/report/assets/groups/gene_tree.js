// Draws a gene tree as report/groups/gene_tree.py does for `orthoduck plot`. A test holds the two to the same
// shapes. Here each gene is also a link, and one may be marked.

const TREE = { margin: 8, rowHeight: 13, top: 26, mark: 6, leastBranch: 8, dashes: "3 2", ink: "#1f2933", muted: "#616e7c", duplication: "#d55e00" };

// As in svg.py, so that both give the labels the same room.
function estimatedWidth(text, size = 10) {
  function widthOf(character) {
    if ("ijlI.,:;|'!ft/ ".includes(character)) return 0.33;
    if ("r-()[]".includes(character)) return 0.41;
    if ("<=>+#&~^".includes(character)) return 0.84;
    if ("mwMW%@".includes(character) || character.codePointAt(0) > 0x2000) return 1;
    return character !== character.toLowerCase() ? 0.72 : 0.63;
  }
  return size * [...text].reduce((sum, character) => sum + widthOf(character), 0);
}

function withoutMiddle(text, room) {
  if (estimatedWidth(text) <= room) return text;
  const characters = [...text];
  const cut = (kept) => `${characters.slice(0, kept).join("")}…${characters.slice(-kept).join("")}`;
  let kept = Math.min(Math.floor(characters.length / 2), Math.floor(room / 5));
  while (kept > 1 && estimatedWidth(cut(kept)) > room) kept--;
  return cut(kept);
}

function drawGeneTree(title, nodes, labelOf, width, marked) {
  const { margin, rowHeight, top, mark, ink, muted } = TREE;
  const hasLengths = nodes.some((node) => node.length > 0);
  const leaves = nodes.filter((node) => node.event === "gene");
  const [distance, height, y] = [new Map(), new Map(), new Map()];
  for (const node of nodes.toReversed()) {
    const [first, second] = node.children;
    y.set(node, first ? (y.get(first) + y.get(second)) / 2 : top + (node.firstLeaf + 0.5) * rowHeight);
    height.set(node, first ? Math.max(height.get(first), height.get(second)) + 1 : 0);
  }
  for (const node of nodes) {
    if (!node.parent) distance.set(node, 0);
    else distance.set(node, hasLengths ? distance.get(node.parent) + node.length : height.get(nodes[0]) - height.get(node));
  }
  const greatest = (values) => values.reduce((a, b) => Math.max(a, b));
  const labelRoom = Math.min(greatest(leaves.map((leaf) => estimatedWidth(labelOf(leaf.gene)))), 0.62 * width);
  const left = margin + 6;
  const treeWidth = width - margin - labelRoom - 4 - left;
  const touchesDuplication = (node) => node.event === "duplication" || node.parent.event === "duplication";
  const steps = new Map();
  for (const node of nodes) steps.set(node, node.parent ? steps.get(node.parent) + touchesDuplication(node) : 0);
  const mostSteps = greatest([...steps.values()]);
  const step = Math.min(TREE.leastBranch, (0.4 * treeWidth) / (mostSteps || 1));
  const scale = (treeWidth - step * mostSteps) / (greatest([...distance.values()]) || 1);
  const places = new Map([[nodes[0], left]]);
  const x = (node) => places.get(node);
  const trueX = (node) => left + distance.get(node) * scale;
  for (const node of nodes.slice(1)) places.set(node, Math.max(trueX(node), x(node.parent) + step * touchesDuplication(node)));

  const text = (at, middle, content, size = 10, look = {}) =>
    svgElement("text", { x: at, y: middle + 0.35 * size, "font-size": size, ...look }, content);
  const square = (at, middle, tooltip) => svgElement("rect",
    { x: at - mark / 2, y: middle - mark / 2, width: mark, height: mark, fill: TREE.duplication }, tooltip && svgElement("title", {}, tooltip));
  const elbows = (own) => own.map((node) =>
    `M${x(node.parent).toFixed(1)} ${y.get(node.parent).toFixed(1)}V${y.get(node).toFixed(1)}H${x(node).toFixed(1)}`).join("");
  const dashed = nodes.filter((node) => node.role === "collateral");
  const solid = `M${margin} ${y.get(nodes[0]).toFixed(1)}H${left}${elbows(nodes.filter((node) => node.parent && node.role !== "collateral"))}`;

  function leafLink(leaf) {
    const label = withoutMiddle(labelOf(leaf.gene), width - margin - x(leaf) - 3);
    const look = leaf.gene === marked ? { fill: "#0b63b0", "text-decoration": "underline" } : {};
    return asGeneLink(svgElement("a", {}, text(x(leaf) + 4, y.get(leaf), label, 10, look)), leaf.gene);
  }

  const shapes = [
    text(margin, 12, withoutMiddle(title, 0.9 * (width - 2 * margin)), 10, { "font-weight": "bold" }),
    svgElement("path", { d: solid, fill: "none", stroke: ink, "stroke-linecap": "square" }),
    dashed.length > 0 && svgElement("path", { d: elbows(dashed), fill: "none", stroke: ink, "stroke-dasharray": TREE.dashes }),
    nodes.filter((node) => node.event !== "speciation").map((node) =>
      node.event === "gene" ? leafLink(node) : square(x(node), y.get(node), `Duplication on the branch above ${node.duplicatedOn}`)),
  ];
  let bottom = top + leaves.length * rowHeight + 12;
  const rule = (x1, x2, look = {}) => svgElement("line", { x1, y1: bottom, x2, y2: bottom, stroke: ink, ...look });
  const remark = (at, content) => text(at, bottom, content, 9, { fill: muted });
  if (hasLengths) {
    const most = treeWidth / 3 / scale;
    const length = [5, 2, 1].map((digit) => digit * 10 ** Math.floor(Math.log10(most))).find((round) => round <= most) ?? most;
    const number = length.toLocaleString("en-US", { maximumFractionDigits: 12 });
    shapes.push(rule(left, left + length * scale), remark(left + length * scale + 5, `${number} substitutions per site`));
  } else {
    shapes.push(remark(left, "Without branch lengths: only the branching is drawn."));
  }
  bottom += 15;
  if (nodes.some((node) => node.event === "duplication")) {
    shapes.push(square(left + mark / 2, bottom), remark(left + 11, "duplication"));
    if (dashed.length) shapes.push(rule(left + 78, left + 96, { "stroke-dasharray": TREE.dashes }), remark(left + 101, "collateral copy"));
    bottom += 15;
  }
  if (hasLengths && nodes.some((node) => x(node) > trueX(node))) {
    shapes.push(remark(left, "Very short branches at a duplication are drawn longer."));
    bottom += 15;
  }
  const frame = { width, height: bottom };
  const look = { "font-family": "Helvetica, Arial, 'Liberation Sans', sans-serif", fill: ink, "aria-label": `The gene tree of ${title}` };
  return svgElement("svg", { ...frame, viewBox: `0 0 ${width} ${bottom}`, ...look }, svgElement("rect", { ...frame, fill: "white" }), shapes);
}
