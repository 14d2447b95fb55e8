// Drawing a Vega chart, and saving any figure as SVG or PNG.

const PNG_SCALE = 3; // as for `orthoduck plot`
const LARGEST_PNG_SIDE = 16_000; // pixels; browsers refuse a larger canvas
const SAVED_STYLES = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-dasharray", "opacity",
  "font-family", "font-size", "font-style", "font-weight", "text-anchor", "dominant-baseline"];

const views = {}; // each Vega view, by the id of its element

async function embedVega(id, spec, options = {}) {
  views[id]?.finalize();
  const { view } = await vegaEmbed(document.getElementById(id), spec, { actions: false, renderer: "svg", hover: false, ...options });
  views[id] = view;
  return view;
}

// A copy that looks the same without the page's style sheet, and has no links into the page.
function standaloneSvg(svg) {
  const copy = svg.cloneNode(true);
  const originals = [svg, ...svg.querySelectorAll("[class]")];
  [copy, ...copy.querySelectorAll("[class]")].forEach((part, index) => {
    const style = getComputedStyle(originals[index]);
    for (const name of SAVED_STYLES) part.setAttribute(name, style.getPropertyValue(name));
  });
  for (const link of copy.querySelectorAll("a")) link.replaceWith(svgElement("g", {}, [...link.childNodes]));
  const { width, height } = svg.viewBox.baseVal?.width ? svg.viewBox.baseVal : svg.getBoundingClientRect();
  copy.setAttribute("width", width);
  copy.setAttribute("height", height);
  return { text: new XMLSerializer().serializeToString(copy), width, height };
}

async function canvasOfSvg({ text, width, height }) {
  const image = element("img", { src: `data:image/svg+xml,${encodeURIComponent(text)}` });
  await image.decode();
  const scale = Math.min(PNG_SCALE, LARGEST_PNG_SIDE / Math.max(width, height));
  const canvas = element("canvas", { width: Math.round(width * scale), height: Math.round(height * scale) });
  const pen = canvas.getContext("2d");
  pen.fillStyle = "white";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas;
}

// The picture is made when it is asked for, so it is always the present view.
async function saveFigure(chart, format) {
  const [view, svg] = [views[chart.id], chart.querySelector("svg")];
  const fileName = `${chart.dataset.fileName ?? chart.id}.${format}`;
  if (format === "svg") {
    const text = view ? await view.toSVG() : standaloneSvg(svg).text;
    return download(new Blob([text], { type: "image/svg+xml" }), fileName);
  }
  const canvas = view ? await view.toCanvas(PNG_SCALE) : svg ? await canvasOfSvg(standaloneSvg(svg)) : chart.querySelector("canvas");
  download(await new Promise((resolve) => canvas.toBlob(resolve)), fileName);
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-save]");
  if (button) saveFigure(button.closest("figure").querySelector(".chart"), button.dataset.save);
});
