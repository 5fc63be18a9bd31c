// What the reader has chosen, and what the page says of it.
/* global unpack, axisValue, cellCentre, cellAt, isGood, countMarks */
/* global element, make, shown, drawCells, drawTicks, drawLegend, drawOverlay */
"use strict";

const page = /** @type {Page} */ (JSON.parse(element("data").textContent ?? ""));
const slider = /** @type {HTMLInputElement} */ (element("slider"));
const NOTCHES = 50; // of the slider, to a factor of 10 in dt
const LEAST_DRAG = 6; // pixels

const state = {
  cells: /** @type {Cells[]} */ ([]),
  group: 0, // of cases that differ only in dt
  view: page.fields.length - 1,
  cursor: /** @type {Cell | null} */ (null),
  corner: /** @type {Cell | null} */ (null), // of a box that is being drawn
  pinned: /** @type {[Cell, Cell] | null} */ (null), // one cell twice, or the corners of a box
};

/** The case on show, the time step, and how many times the case's own that is. */
function current() {
  const index = state.group * page.steps + (page.scalesWithDt ? 0 : stepsInOrder()[slider.valueAsNumber]);
  const one = page.cases[index], notch = page.scalesWithDt ? slider.valueAsNumber : 0;
  const dt = one.dt !== null && notch ? Number((one.dt * 10 ** (notch / NOTCHES)).toPrecision(3)) : one.dt;
  return {one, cells: state.cells[index], dt, factor: dt === null || one.dt === null ? 1 : dt / one.dt};
}

function stepsInOrder() {
  return [...Array(page.steps).keys()].sort((a, b) => (page.cases[a].dt ?? 0) - (page.cases[b].dt ?? 0));
}

/** @param {Cell} cell */
function ratesAt({i, j}) {
  const {one, factor} = current();
  return [cellCentre(one.x, i, one.nx) / factor, cellCentre(one.y, j, one.ny) / factor];
}

/** @param {number} log @param {number} digits */
function valueText(log, digits) {
  if (!(log < Infinity))
    return " has no value here";
  return digits ? ` = ${shown(Math.exp(log), digits)}` : " is lost in rounding";
}

/** @param {Cell} cell */
function cellText(cell) {
  const {one, cells} = current(), [x, y] = ratesAt(cell), index = cell.j * one.nx + cell.i;
  const lines = [`${one.x.symbol} = ${shown(x, 6)}, ${one.y.symbol} = ${shown(y, 6)}`];
  const log = cells.logs[0][index], digits = cells.digits[index];
  const side = digits === 6 && shown(Math.exp(log), digits) === "1" && Math.abs(log) > 1e-9 ? (log < 0 ? ", just below" : ", just above") : "";
  lines.push(page.fields[0].name + valueText(log, digits) + side);
  if (page.fields[1])
    lines.push(page.fields[1].name + valueText(cells.logs[1][index], 2).replace("=", "≈"));
  return [...lines, `observed: ${page.verdicts[cells.verdicts[index]].text}`].join("\n");
}

/** The outer edges of the cells from a to b, to as many digits as tell them apart. @param {Axis} axis @param {number} a @param {number} b @param {number} cells */
function rangeText(axis, a, b, cells) {
  const ends = [Math.min(a, b), Math.max(a, b) + 1].map((edge) => axisValue(axis, edge / cells) / current().factor);
  const digits = Math.min(17, 4 + Math.ceil(Math.log10(Math.max(...ends.map(Math.abs)) / (ends[1] - ends[0]))));
  return ends.map((end) => shown(end, digits)).join(":");
}

function showPinned() {
  element("pinned").hidden = !state.pinned;
  if (!state.pinned)
    return;
  const {one, dt} = current(), [a, b] = state.pinned;
  const [x, y] = a === b ? ratesAt(a) : [rangeText(one.x, a.i, b.i, one.nx), rangeText(one.y, a.j, b.j, one.ny)];
  const place = `${dt === null ? "" : ` --dt ${dt}`} --${one.x.option} ${x} --${one.y.option} ${y}`;
  element("pinned-text").textContent = a === b ? cellText(a) : "A closer map of the box:";
  element("command").textContent = a === b ? one.pointCommand + place : `${one.mapCommand}${place} -o closer.html`;
  element("copy").textContent = "Copy the command";
}

function showChoice() {
  const {one, factor} = current(), {cursor, corner, pinned} = state;
  const boxes = /** @type {[Cell, Cell][]} */ (cursor ? [[corner ?? cursor, cursor]] : []);
  drawOverlay(one, factor, pinned ? [...boxes, pinned] : boxes);
  if (cursor)
    element("readout").textContent = cellText(cursor);
}

function showCount() {
  const {one, cells, factor} = current(), observed = state.view === page.fields.length;
  if (!page.marksAre)
    return;
  const {outside, beyond} = countMarks(one, factor, (index) => observed ? cells.verdicts[index] === 0 : isGood(page, cells.logs[0][index]));
  const unknown = beyond + one.elsewhere;
  element("count").replaceChildren(
    make("strong", `${outside} of ${one.marks.length + one.elsewhere} ${page.marksAre} outside the region`),
    unknown ? `, and ${unknown} not on this map, which may be outside too. ` : ". ",
    "The count is read from cells, so it is approximate near the boundary. For a step to use, run stabmap max-dt.",
    page.marksHaveSteps && page.scalesWithDt ? ` Each point has its own Δt, which the slider multiplies by ${shown(factor, 3)}.` : "");
}

function showStep() {
  const {one, dt, factor} = current();
  element("dt").textContent = slider.ariaValueText = dt === null ? "" : shown(dt, 8);
  for (const [name, axis, side] of /** @type {const} */ ([["x", one.x, "left"], ["y", one.y, "bottom"]])) {
    element(`${name}-title`).textContent = axis.title;
    drawTicks(element(`${name}-ticks`), axis, side, axis.scaled ? one.dt ?? 1 : 1 / factor);
  }
  showCount();
  showPinned();
  showChoice();
}

function showAll() {
  const {one, cells} = current();
  for (const [id, chosen] of /** @type {const} */ ([["cases", state.group], ["views", state.view]]))
    [...element(id).children].forEach((button, k) => button.setAttribute("aria-pressed", String(k === chosen)));
  drawCells(page, one, cells, state.view);
  drawLegend(page, cells, state.view);
  showStep();
}

/** @param {string} id @param {string[]} texts @param {(k: number) => void} choose */
function addButtons(id, texts, choose) {
  texts.forEach((text, k) => element(id).appendChild(make("button", text)).addEventListener("click", () => {
    choose(k);
    showAll();
  }));
}

/** @param {Cell} from @param {Cell} to */
function pin(from, to) {
  state.pinned = from.i === to.i && from.j === to.j ? [from, from] : [from, to];
  state.corner = null;
  showPinned();
}

function listenToPointer() {
  const plot = element("plot");
  let down = /** @type {PointerEvent | null} */ (null);
  /** @param {PointerEvent} event */
  function cellUnder(event) {
    const {one} = current(), frame = plot.getBoundingClientRect();
    return {i: cellAt((event.clientX - frame.left) / frame.width, one.nx), j: cellAt((frame.bottom - event.clientY) / frame.height, one.ny)};
  }
  plot.addEventListener("pointerdown", (event) => {
    down = event.button === 0 ? event : null;
    plot.setPointerCapture(event.pointerId);
  });
  plot.addEventListener("pointermove", (event) => {
    if (down && !state.corner && Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > LEAST_DRAG)
      state.corner = cellUnder(down);
    state.cursor = cellUnder(event);
    showChoice();
  });
  plot.addEventListener("pointerup", (event) => {
    state.cursor = cellUnder(event);
    if (down)
      pin(state.corner ?? state.cursor, state.cursor);
    down = null;
    showChoice();
  });
  plot.addEventListener("pointercancel", () => {
    down = state.corner = null;
  });
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const {one} = current(), cursor = state.cursor ?? {i: one.nx >> 1, j: one.ny >> 1}, stride = event.shiftKey ? 10 : 1;
  const move = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1]}[event.key];
  if (move)
    state.cursor = {i: cellAt((cursor.i + 0.5 + stride * move[0]) / one.nx, one.nx), j: cellAt((cursor.j + 0.5 + stride * move[1]) / one.ny, one.ny)};
  else if (event.key === " " && !state.corner)
    state.corner = state.cursor = cursor;
  else if (event.key === " " || event.key === "Enter")
    pin(state.corner ?? cursor, cursor);
  else if (event.key === "Escape")
    state.corner = state.pinned = null;
  else
    return;
  event.preventDefault();
  showPinned();
  showChoice();
}

async function copyCommand() {
  getSelection()?.selectAllChildren(element("command"));
  try {
    await navigator.clipboard.writeText(element("command").textContent ?? "");
    element("copy").textContent = "Copied";
  } catch {
    element("copy").textContent = "Selected; now copy it";
  }
}

async function start() {
  document.title = page.title || "stabmap";
  element("title").textContent = page.title;
  element("subtitle").textContent = page.subtitle;
  element("notes").textContent = `The equation is ${page.equation}. Each cell holds the values at its centre.` +
    (page.scalesWithDt ? " Only each rate times Δt matters, so one map serves every step." : "");
  const titles = page.cases.filter((_, k) => k % page.steps === 0).map((one) => one.title);
  addButtons("cases", titles.length > 1 ? titles : [], (k) => {
    if (page.scalesWithDt && page.cases[k].dt !== page.cases[state.group].dt)
      slider.value = "0";
    state.group = k;
  });
  addButtons("views", [`analytic: ${page.fields[0].name}`, ...page.fields.slice(1).map((field) => field.name), "observed"], (k) => {
    state.view = k;
  });
  element("step").hidden = page.cases[0].dt === null;
  Object.assign(slider, page.scalesWithDt ? {min: -3 * NOTCHES, max: 2 * NOTCHES, value: 0}
    : {min: 0, max: page.steps - 1, value: stepsInOrder().indexOf(0), hidden: page.steps === 1});
  state.cells = await Promise.all(page.cases.map(unpack));
  slider.addEventListener("input", page.scalesWithDt ? showStep : showAll);
  element("plot").addEventListener("keydown", onKey);
  element("copy").addEventListener("click", copyCommand);
  listenToPointer();
  showAll();
  new ResizeObserver(showStep).observe(element("plot"));
}

start().catch((error) => {
  element("fault").textContent = `The map cannot be shown (${error}); try a browser from 2023 or later.`;
});
