// The map, its axes, its contours and its legend. All text goes in as text, never as markup.
/* global axisPosition, isGood */
/* exported element, make, shown, drawCells, drawTicks, drawLegend, drawContours, drawBoxes, plotContext */
"use strict";

/** @param {string} id */
function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @template {keyof HTMLElementTagNameMap} Tag @param {Tag} tag @param {(string | Node)[]} contents */
function make(tag, ...contents) {
  const made = document.createElement(tag);
  made.append(...contents);
  return made;
}

/** @param {number} value @param {number} digits */
function shown(value, digits) {
  const rounded = Number(value.toPrecision(digits)), size = Math.abs(rounded);
  return size >= 1e5 || (size > 0 && size < 1e-3) ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

/** @param {HTMLElement} canvas @param {number} width @param {number} height */
function clearedContext(canvas, width, height) {
  const sized = Object.assign(/** @type {HTMLCanvasElement} */ (canvas), {width, height});
  return /** @type {CanvasRenderingContext2D} */ (sized.getContext("2d"));
}

/** @param {HTMLElement} canvas @param {number} nx @param {number} ny @param {(index: number) => number} colourOf */
function paint(canvas, nx, ny, colourOf) {
  const image = new ImageData(nx, ny), pixels = new DataView(image.data.buffer);
  for (let j = 0; j < ny; j++)
    for (let i = 0; i < nx; i++)
      pixels.setUint32(4 * ((ny - 1 - j) * nx + i), colourOf(j * nx + i) * 256 + 255);
  clearedContext(canvas, nx, ny).putImageData(image, 0, 0);
}

/** A view is a field's number, or one more for the verdicts. @param {Page} page @param {Case} one @param {Cells} cells @param {number} view */
function drawCells(page, one, cells, view) {
  const field = page.fields[view];
  paint(element("cells"), one.nx, one.ny, (index) => {
    if (!field)
      return page.verdicts[cells.verdicts[index]].colour;
    const log = cells.logs[view][index], shades = field.colours.length;
    const position = field.scale === "log" ? (log - Math.log(field.lo)) / Math.log(field.hi / field.lo) : axisPosition(field, log);
    const shade = Math.floor(shades * position);
    const last = view === 0 && isGood(page, log) ? shades / 2 - 1 : shades - 1; // a neutral step is a good one
    return log < Infinity ? field.colours[Math.max(0, Math.min(last, shade))] : page.missingColour;
  });
}

/** Round values, at least `gap` apart along the axis. @param {Span} axis @param {number} gap */
function ticksOf(axis, gap) {
  const ticks = /** @type {{value: number, position: number}[]} */ ([]);
  /** @param {number} value */
  function offer(value) {
    const position = axisPosition(axis, value);
    if (Math.abs(position - 0.5) < 0.5 + 1e-9 && ticks.every((tick) => Math.abs(tick.position - position) > 0.999 * gap))
      ticks.push({value, position});
  }
  offer(0);
  for (const size of axis.scale === "linear" ? [] : [1, 3]) // the rounder ones get the first choice
    for (let power = 0, wanted = ticks.length < 4; wanted && power < 64; power++)
      [10 ** power, -(10 ** power), 10 ** -power, -(10 ** -power)].forEach((value) => offer(size * value));
  const least = gap * (axis.hi - axis.lo), decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((size) => size * decade >= least) ?? 10);
  for (let k = 0, wanted = ticks.length < 3; wanted && k <= 1 / gap; k++)
    offer((Math.ceil(axis.lo / step - 1e-9) + k) * step);
  return ticks;
}

/** @param {HTMLElement} holder @param {Span} axis @param {"left" | "bottom"} side @param {number} factor  on the labels */
function drawTicks(holder, axis, side, factor) {
  const labelled = {...axis, lo: axis.lo * factor, hi: axis.hi * factor, threshold: axis.threshold * factor};
  const length = Math.max(200, side === "left" ? holder.clientWidth : holder.clientHeight);
  /** @param {number} pixels  between them */
  const labelsAt = (pixels) => ticksOf(labelled, pixels / length).map(({value, position}) => ({position, text: shown(value, 12).replace("-", "−")}));
  const longest = Math.max(0, ...labelsAt(side === "left" ? 52 : 40).map(({text}) => text.length));
  holder.replaceChildren(...labelsAt(side === "left" ? Math.max(52, 8 * longest + 12) : 40).map(({text, position}) => {
    const tick = make("span", text);
    tick.style[side] = `${100 * position}%`;
    return tick;
  }));
  if (side === "bottom") // it only grows, since a new width of the map would change the ticks again
    holder.style.width = `${Math.max(holder.clientWidth, 40, ...[...holder.children].map((tick) => tick.clientWidth + 6))}px`;
}

/** @param {number} colour @param {string} text */
function legendKey(colour, text) {
  const sample = make("i");
  sample.style.background = "#" + colour.toString(16).padStart(6, "0");
  return make("span", sample, text);
}

/** Black on white, so that it shows on any colour. @param {CanvasRenderingContext2D} pen @param {Path2D} path @param {number[]} dashes */
function strokeClearly(pen, path, ink = "#000", dashes = []) {
  pen.setLineDash([]);
  Object.assign(pen, {strokeStyle: "#fff", lineWidth: 3, lineJoin: "round"}).stroke(path);
  pen.setLineDash(dashes);
  Object.assign(pen, {strokeStyle: ink, lineWidth: 1.4}).stroke(path);
  pen.setLineDash([]);
}

const CONTOUR_DASHES = [[], [6, 3], [2, 3], [12, 3], [9, 3, 2, 3], [2, 7], [9, 3, 2, 3, 2, 3]];

/** @param {Contour} contour @param {number} k */
function contourKey(contour, k) {
  const sample = make("canvas");
  sample.className = "line";
  strokeClearly(clearedContext(sample, 38, 14), new Path2D("M0 7H38"), "#000", CONTOUR_DASHES[k]);
  return make("span", sample, `${contour.name} = ${shown(contour.level, 8)}`);
}

/** @param {Page} page @param {Case} one @param {Cells} cells @param {number} view */
function drawLegend(page, one, cells, view) {
  const field = page.fields[view], legend = element("legend"), contours = one.contours.map(contourKey);
  if (!field) {
    const seen = page.verdicts.filter((_, k) => cells.verdicts.includes(k));
    legend.replaceChildren(...seen.map((verdict) => legendKey(verdict.colour, verdict.text)), ...contours);
    return;
  }
  const canvas = make("canvas"), ticks = make("div"), bar = make("div", field.name, canvas, ticks);
  bar.className = "bar";
  ticks.className = "bar-ticks";
  legend.replaceChildren(bar, ...contours);
  paint(canvas, field.colours.length, 1, (index) => field.colours[index]);
  drawTicks(ticks, field, "left", 1);
  if (cells.logs[view].some((log) => !(log < Infinity)))
    legend.append(legendKey(page.missingColour, "no value"));
}

/** One of the canvases over the map, cleared, in the page's pixels. @param {string} id */
function plotContext(id) {
  const {clientWidth: width, clientHeight: height} = element("plot");
  const pen = clearedContext(element(id), width * devicePixelRatio, height * devicePixelRatio);
  pen.scale(devicePixelRatio, devicePixelRatio);
  return {pen, width, height};
}

/** @param {ReturnType<typeof plotContext>} context @param {Cells} cells */
function drawContours({pen, width, height}, cells) {
  cells.contours.forEach((positions, level) => {
    const path = new Path2D(), count = positions.length / 2;
    for (let k = 0; k < count; k++) // NaN ends each line, and a path ignores it
      path[k === 0 || Number.isNaN(positions[k - 1]) ? "moveTo" : "lineTo"](width * positions[k], height * (1 - positions[count + k]));
    strokeClearly(pen, path, "#000", CONTOUR_DASHES[level]);
  });
}

/** @param {Case} one @param {[Cell, Cell][]} boxes */
function drawBoxes(one, boxes) {
  const {pen, width, height} = plotContext("overlay"), frames = new Path2D();
  for (const [a, b] of boxes) {
    const spare = a === b ? 4 : 0, across = width / one.nx, up = height / one.ny;
    frames.rect(across * Math.min(a.i, b.i) - spare, height - up * (Math.max(a.j, b.j) + 1) - spare,
                across * (Math.abs(a.i - b.i) + 1) + 2 * spare, up * (Math.abs(a.j - b.j) + 1) + 2 * spare);
  }
  strokeClearly(pen, frames, "#c2007a");
}
