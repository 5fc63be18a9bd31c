// What the reader has chosen, and what the page says of it.
/* global unpack, unpackBytes, axisValue, cellCentre, cellAt, failingAt, placeMarks, drawMarks */
/* global element, make, shown, drawCells, drawTicks, drawLegend, drawContours, drawBoxes, plotContext */
"use strict";

const page = /** @type {Page} */ (JSON.parse(element("data").textContent ?? ""));
const slider = /** @type {HTMLInputElement} */ (element("slider"));
const marksSwitch = /** @type {HTMLInputElement} */ (element("show-marks"));
const LEAST_DRAG = 6; // pixels

const state = {
  cells: /** @type {Cells[]} */ ([]),
  group: 0, // of cases that differ only in dt
  failing: /** @type {Uint8Array[]} */ ([]), // for each group
  view: page.opensOn,
  drawn: "", // the case and the view that the cells show
  cursor: /** @type {Cell | null} */ (null),
  corner: /** @type {Cell | null} */ (null), // of a box that is being drawn
  pinned: /** @type {[Cell, Cell] | null} */ (null), // one cell twice, or the corners of a box
};

/** The slider's step; the group's case whose own step is nearest to it; and how many times that one it is. */
function current() {
  const {steps, own} = page.sliders[state.group], step = own + slider.valueAsNumber, dt = steps[step];
  const first = state.group * page.steps;
  const distances = page.cases.slice(first, first + page.steps).map((one) => Math.abs(Math.log((dt ?? 1) / (one.dt ?? 1))));
  const index = first + distances.indexOf(Math.min(...distances)), one = page.cases[index];
  return {index, one, cells: state.cells[index], step, dt, factor: (dt ?? 1) / (one.dt ?? 1)};
}

/** Gives the slider the steps of the group on show, and moves it to the last one up to dt. @param {number | null} dt */
function slideTo(dt) {
  const {steps, own} = page.sliders[state.group];
  const step = Math.max(0, steps.filter((one) => (one ?? 0) <= (dt ?? 0)).length - 1);
  Object.assign(slider, {min: -own, max: steps.length - 1 - own, value: step - own});
  element("track").hidden = steps.length === 1;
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
  const {one, cells, dt} = current(), [x, y] = ratesAt(cell), index = cell.j * one.nx + cell.i;
  const lines = [`${one.x.symbol} = ${shown(x, 6)}, ${one.y.symbol} = ${shown(y, 6)}`];
  const log = cells.logs[0][index], digits = cells.digits[index];
  const side = digits === 6 && shown(Math.exp(log), digits) === "1" && Math.abs(log) > 1e-9 ? (log < 0 ? ", just below" : ", just above") : "";
  lines.push(page.fields[0].name + valueText(log, digits) + side);
  const other = page.fields[1], stored = cells.logs[1]?.[index];
  if (other)
    lines.push(other.name + (stored < Infinity ? ` ≈ ${shown(other.scale === "log" ? Math.exp(stored) : stored, 2)}` : " has no value here"));
  const scaled = /** @type {const} */ ([[one.x, x], [one.y, y]]).filter(([axis]) => axis.scaled);
  if (scaled.length)
    lines.push(scaled.map(([axis, rate]) => `${axis.symbol} Δt = ${shown(rate * (dt ?? 1), 6)}`).join(", "));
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
  const {cursor, corner, pinned} = state;
  const boxes = /** @type {[Cell, Cell][]} */ (cursor ? [[corner ?? cursor, cursor]] : []);
  drawBoxes(current().one, pinned ? [...boxes, pinned] : boxes);
  if (cursor)
    Object.assign(element("readout"), {textContent: cellText(cursor), className: "has-reading"});
}

function showLimit() {
  const {steps, searched, limit, searchedTo} = page.sliders[state.group], {dt} = current();
  const place = limit === null ? -1 : steps.indexOf(limit), isPast = limit !== null && dt !== null && dt > limit;
  const first = page.cases[state.group * page.steps];
  const range = /** @type {const} */ (["x", "y"]).filter((name) => page.marks[0]?.[name] === null).map((name) => first[name])[0];
  const them = range ? `them with ${range.symbol} from ${shown(range.lo, 6)} to ${shown(range.hi, 6)}` : "them";
  let text = `stabmap max-dt finds no limit for ${them}${searchedTo === null ? "" : ` up to Δt = ${shown(searchedTo, 6)}`}.`;
  if (limit !== null)
    text = `The largest step for ${them}, as stabmap max-dt finds it, is ${shown(limit, 6)}. This step is ${isPast ? "past it" : "within it"}.`;
  element("limit").hidden = !searched;
  Object.assign(element("limit-text"), {textContent: text, className: isPast ? "unsafe" : ""});
  element("to-limit").hidden = element("limit-mark").hidden = place < 0;
  element("limit-mark").style.left = `calc(8px + (100% - 16px) * ${place / Math.max(1, steps.length - 1)})`; // as the thumb moves
}

/** Only a new step, case or size draws the marks again. */
function showMarks() {
  const {one, cells, step, factor} = current(), context = plotContext("marks");
  drawContours(context, cells);
  if (!page.marksAre)
    return;
  const failing = failingAt(state.failing[state.group], page.marks.length, step), outside = failing.filter(Boolean).length;
  const placed = placeMarks(page, page.cases[state.group * page.steps], one, factor, failing), unseen = failing.length - placed.length;
  if (marksSwitch.checked)
    drawMarks(context, placed);
  const fault = page.ofSteps ? "a step grows faster than the true solution" : "the sweeps do not converge";
  element("count").replaceChildren(
    make("strong", `${outside} of ${failing.length} ${page.marksAre} outside the region`),
    outside ? `: there ${fault}, and the marks are pink.` : ".",
    unseen ? ` ${unseen} ${unseen === 1 ? "is" : "are"} not on this map, but counted all the same.` : "",
    page.marksHaveSteps ? " All take this Δt, and not the list’s own." : "");
}

function showAll() {
  const {index, one, cells, dt, factor} = current();
  for (const [id, chosen] of /** @type {const} */ ([["cases", state.group], ["views", state.view]]))
    [...element(id).children].forEach((button, k) => button.setAttribute("aria-pressed", String(k === chosen)));
  element("dt").textContent = slider.ariaValueText = dt === null ? "" : shown(dt, 8);
  element("plot").classList.toggle("equal-scales", one.aspect !== null);
  for (const name of one.aspect === null ? [] : ["--ratio", "--widest"])
    element("chart").style.setProperty(name, String(1 / (one.aspect ?? 1)));
  for (const [name, axis, side] of /** @type {const} */ ([["y", one.y, "bottom"], ["x", one.x, "left"]])) {
    element(`${name}-title`).textContent = axis.title;
    drawTicks(element(`${name}-ticks`), axis, side, axis.scaled ? one.dt ?? 1 : 1 / factor);
  }
  if (state.drawn !== `${index} ${state.view}`)
    drawCells(page, one, cells, state.view);
  state.drawn = `${index} ${state.view}`;
  drawLegend(page, one, cells, state.view);
  showMarks();
  showLimit();
  showPinned();
  showChoice();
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
    const {dt} = current();
    state.group = k;
    slideTo(dt);
  });
  addButtons("views", [`analytic: ${page.fields[0].name}`, ...page.fields.slice(1).map((field) => field.name), "observed"], (k) => {
    state.view = k;
  });
  element("step").hidden = page.cases[0].dt === null;
  element("marks-switch").hidden = !page.marksAre;
  slideTo(page.sliders[0].steps[page.sliders[0].opening]);
  state.cells = await Promise.all(page.cases.map(unpack));
  state.failing = await Promise.all(page.sliders.map((one) => unpackBytes(one.failing)));
  slider.addEventListener("input", showAll);
  marksSwitch.addEventListener("input", showMarks);
  element("to-limit").addEventListener("click", () => {
    slideTo(page.sliders[state.group].limit);
    showAll();
  });
  element("plot").addEventListener("keydown", onKey);
  element("copy").addEventListener("click", copyCommand);
  listenToPointer();
  showAll();
  new ResizeObserver(() => requestAnimationFrame(showAll)).observe(element("plot"));
}

start().catch((error) => {
  element("fault").textContent = `The map cannot be shown (${error}); try a browser from 2023 or later.`;
});
