// The map, its axes, its legend and its marks. All text goes in as text, never as markup.
/* global axisPosition, isGood */
/* exported element, make, shown, drawCells, drawTicks, drawLegend, drawOverlay */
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
    const shade = Math.floor(shades * (log - Math.log(field.lo)) / Math.log(field.hi / field.lo));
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
  holder.replaceChildren(...ticksOf(labelled, (side === "left" ? 52 : 40) / length).map(({value, position}) => {
    const tick = make("span", shown(value, 12).replace("-", "−"));
    tick.style[side] = `${100 * position}%`;
    return tick;
  }));
}

/** @param {number} colour @param {string} text */
function legendKey(colour, text) {
  const sample = make("i");
  sample.style.background = "#" + colour.toString(16).padStart(6, "0");
  return make("span", sample, text);
}

/** @param {Page} page @param {Cells} cells @param {number} view */
function drawLegend(page, cells, view) {
  const field = page.fields[view], legend = element("legend");
  if (!field) {
    legend.replaceChildren(...page.verdicts.filter((_, k) => cells.verdicts.includes(k)).map((one) => legendKey(one.colour, one.text)));
    return;
  }
  const canvas = make("canvas"), ticks = make("div"), bar = make("div", field.name, canvas, ticks);
  bar.className = "bar";
  ticks.className = "bar-ticks";
  legend.replaceChildren(bar);
  paint(canvas, field.colours.length, 1, (index) => field.colours[index]);
  drawTicks(ticks, {scale: "log", lo: field.lo, hi: field.hi, threshold: 0}, "left", 1);
  if (cells.logs[view].some((log) => !(log < Infinity)))
    legend.append(legendKey(page.missingColour, "no value"));
}

/** Black on white, so that it shows on any colour. @param {CanvasRenderingContext2D} pen @param {Path2D} path */
function strokeClearly(pen, path, ink = "#000") {
  for (const [strokeStyle, lineWidth] of [["#fff", 3.5], [ink, 1.5]])
    Object.assign(pen, {strokeStyle, lineWidth}).stroke(path);
}

/** @param {Case} one @param {number} factor  on each mark's rates @param {[Cell, Cell][]} boxes */
function drawOverlay(one, factor, boxes) {
  const {clientWidth: width, clientHeight: height} = element("plot");
  const pen = clearedContext(element("overlay"), width * devicePixelRatio, height * devicePixelRatio);
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "13px system-ui, sans-serif";
  const marks = new Path2D(), frames = new Path2D(), radius = one.marks.length > 200 ? 1 : 3.5;
  for (const mark of one.marks) {
    const x = width * axisPosition(one.x, (mark.x ?? NaN) * factor), y = height * (1 - axisPosition(one.y, (mark.y ?? NaN) * factor));
    if (mark.x === null || mark.y === null) {
      marks.moveTo(mark.x === null ? 0 : x, mark.y === null ? 0 : y);
      marks.lineTo(mark.x === null ? width : x, mark.y === null ? height : y);
      continue;
    }
    marks.moveTo(x + radius, y);
    marks.arc(x, y, radius, 0, 2 * Math.PI);
    Object.assign(pen, {strokeStyle: "#fff", lineWidth: 3, lineJoin: "round"}).strokeText(mark.label ?? "", x + 8, y + 4);
    pen.fillText(mark.label ?? "", x + 8, y + 4);
  }
  for (const [a, b] of boxes) {
    const spare = a === b ? 4 : 0, across = width / one.nx, up = height / one.ny;
    frames.rect(across * Math.min(a.i, b.i) - spare, height - up * (Math.max(a.j, b.j) + 1) - spare,
                across * (Math.abs(a.i - b.i) + 1) + 2 * spare, up * (Math.abs(a.j - b.j) + 1) + 2 * spare);
  }
  strokeClearly(pen, marks);
  strokeClearly(pen, frames, "#c2007a");
}
