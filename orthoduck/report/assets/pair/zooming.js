// Zooming and moving a chart by buttons, keyboard, mouse and touch. The wheel alone is left to the page.

const ZOOM_STEP = 2;
const ARROW_STEP = 0.2; // of the range in view
const SMALLEST_RANGE = 20; // bases
const DRAG_PIXELS = 5; // a shorter move is a click

// Each axis is { signal, whole: [low, high], isUpright }. plotSize() gives the plot's width and height in the chart.
// The ranges are kept in the address, under the chart's id. onSettled() is called when they have come to rest.
function zoomable(chart, axes, { plotSize, onSettled = () => {}, onPoint = () => {} }) {
  const section = chart.closest("section");
  const wholes = axes.map(({ whole }) => whole);
  let ranges = wholes;

  const isWhole = () => ranges.every(([low, high], axis) => high - low >= wholes[axis][1] - wholes[axis][0]);
  const textOf = (some) => some.map((range) => range.map(Math.round).join("-")).join(",");
  const addressOf = (some) => ({ [chart.id]: textOf(some) === textOf(wholes) ? null : textOf(some) });

  // A range never leaves its genome, so the plot cannot shrink to a speck or slide out of sight.
  function within([low, high], [first, last]) {
    const span = Math.min(Math.max(high - low, SMALLEST_RANGE), last - first);
    const start = Math.max(first, Math.min((low + high - span) / 2, last - span));
    return [start, start + span];
  }

  function draw() {
    axes.forEach(({ signal }, axis) => views[chart.id].signal(signal, ranges[axis]));
    return views[chart.id].runAsync();
  }

  // Another view may have been chosen during the pause, so only the ranges are written late.
  const settleSoon = afterPause(120, () => {
    address.replace(addressOf(ranges));
    onSettled();
  });

  function moveTo(wanted) {
    ranges = wanted.map((range, axis) => within(range, wholes[axis]));
    if (!location.hash.startsWith(`#${section.id}`)) address.replace({}, section.id);
    draw();
    settleSoon();
  }

  // A point is a share of the plot's width from its left, and of its height from its bottom.
  // What lay at the point `from` moves to the point `to`, and grows by `factor`.
  function transform(factor, from = [0.5, 0.5], to = from) {
    moveTo(ranges.map(([low, high], axis) => {
      const direction = axes[axis].isUpright ? 1 : 0;
      const span = Math.max((high - low) / factor, Math.min(SMALLEST_RANGE, high - low));
      const start = low + from[direction] * (high - low) - to[direction] * span;
      return [start, start + span];
    }));
  }

  function pointOf({ clientX, clientY }) {
    const [view, drawing] = [views[chart.id], chart.querySelector("canvas, svg")];
    const box = drawing.getBoundingClientRect();
    const shrinking = box.width / parseFloat(drawing.style.width || drawing.getAttribute("width"));
    const [width, height] = plotSize();
    const left = (clientX - box.left) / shrinking - view.padding().left - view.origin()[0];
    const top = (clientY - box.top) / shrinking - view.padding().top - view.origin()[1];
    return [left / width, 1 - top / height];
  }

  const pressed = new Map(); // the last event of each finger, or of the mouse
  let travelled = 0;

  function onPointerMove(event) {
    if (!pressed.has(event.pointerId)) return onPoint(event, pointOf(event));
    const before = [...pressed.values()];
    const last = pressed.get(event.pointerId);
    travelled += Math.hypot(event.clientX - last.clientX, event.clientY - last.clientY);
    const after = [...pressed.set(event.pointerId, event).values()];
    const middle = (events) => [0, 1].map((direction) => events.reduce((sum, each) => sum + pointOf(each)[direction], 0) / events.length);
    const spread = ([a, b]) => (b ? Math.max(Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY), 1) : 1);
    if (travelled > DRAG_PIXELS) transform(spread(after) / spread(before), middle(before), middle(after));
  }

  function onKeyDown(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const shift = (right, up) => () => transform(1, [right * ARROW_STEP, up * ARROW_STEP], [0, 0]);
    const actions = { "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: showWhole };
    if (!isWhole()) Object.assign(actions, { ArrowLeft: shift(-1, 0), ArrowRight: shift(1, 0) });
    if (!isWhole() && axes.some(({ isUpright }) => isUpright)) Object.assign(actions, { ArrowUp: shift(0, 1), ArrowDown: shift(0, -1) });
    if (!actions[event.key]) return;
    event.preventDefault();
    actions[event.key]();
  }

  // A pinch on a touchpad arrives as the wheel with Ctrl.
  function onWheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    transform(ZOOM_STEP ** Math.max(-1, Math.min(1, -event.deltaY / 100)), pointOf(event));
  }

  const zoomIn = () => transform(ZOOM_STEP);
  const zoomOut = () => transform(1 / ZOOM_STEP);
  const showWhole = () => moveTo(wholes);
  const listeners = {
    pointerdown(event) {
      if (event.button !== 0) return;
      if (!pressed.size) travelled = 0;
      pressed.set(event.pointerId, event);
      chart.setPointerCapture(event.pointerId);
    },
    pointerup: (event) => pressed.delete(event.pointerId),
    pointercancel: (event) => pressed.delete(event.pointerId),
    pointermove: onPointerMove,
    touchmove: (event) => event.touches.length > 1 && event.cancelable && event.preventDefault(),
    click: (event) => travelled <= DRAG_PIXELS && onPoint(event, pointOf(event)),
    keydown: onKeyDown,
    wheel: onWheel,
  };
  for (const [type, listener] of Object.entries(listeners)) chart.addEventListener(type, listener, { passive: false });
  section.querySelector(".zoom-in").onclick = zoomIn;
  section.querySelector(".zoom-out").onclick = zoomOut;
  section.querySelector(".whole").onclick = showWhole;
  chart.classList.add("zoomable");
  chart.tabIndex = 0;

  // Takes the ranges from the address. Gives whether they changed.
  function restore() {
    const given = (address.get(chart.id) ?? "").split(",").map((range) => range.split("-").map(Number));
    const isSound = given.length === axes.length && given.every(([low, high]) => low < high && Number.isFinite(high));
    const wanted = isSound ? given.map((range, axis) => within(range, wholes[axis])) : wholes;
    const isNew = textOf(wanted) !== textOf(ranges);
    if (isNew) ranges = wanted;
    return isNew;
  }

  return { ranges: () => ranges, addressOf: (wanted) => addressOf(wanted.map((range, axis) => within(range, wholes[axis]))), moveTo, draw, restore };
}
