// The map's data, as page.c writes it, and where its cells lie. Nothing here knows of any scheme.
/* exported unpack, axisValue, axisPosition, cellCentre, cellAt, isGood, countMarks */
"use strict";

/**
 * @typedef {object} Axis
 * @property {string} option  its name in a command
 * @property {string} title
 * @property {string} symbol
 * @property {boolean} scaled  its ticks show the rate times dt
 * @property {"linear" | "log" | "symlog"} scale
 * @property {number} lo
 * @property {number} hi
 * @property {number} threshold
 *
 * @typedef {Pick<Axis, "scale" | "lo" | "hi" | "threshold">} Span
 * @typedef {{x: number | null, y: number | null, label?: string}} Mark  null along an axis makes it a line
 * @typedef {{name: string, lo: number, hi: number, colours: number[]}} Field
 * @typedef {{i: number, j: number}} Cell  counted from the bottom left
 *
 * @typedef {object} Case
 * @property {string} title
 * @property {number | null} dt  null if it is an axis, or follows from the grid
 * @property {string} pointCommand  less the axes and dt
 * @property {string} mapCommand
 * @property {Axis} x
 * @property {Axis} y
 * @property {number} nx
 * @property {number} ny
 * @property {string[]} fields  packed, as are the next two
 * @property {string} digits
 * @property {string} verdicts
 * @property {Mark[]} marks
 * @property {number} elsewhere  marks that belong to another plane
 *
 * @typedef {object} Page
 * @property {string} title
 * @property {string} subtitle
 * @property {string} equation
 * @property {Case[]} cases
 * @property {number} steps  so many cases in a row differ only in dt
 * @property {boolean} scalesWithDt  only each rate times dt matters
 * @property {string | null} marksAre
 * @property {boolean} marksHaveSteps
 * @property {Field[]} fields  the first is rho or the amplification
 * @property {number} bound  below which that is good
 * @property {{text: string, colour: number}[]} verdicts
 * @property {number} missingColour
 *
 * @typedef {{logs: Float32Array[], digits: Uint8Array, verdicts: Uint8Array}} Cells  rows from the bottom up
 */

/** @param {string} packed */
async function unpackBytes(packed) {
  const deflated = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** Undoes packed_floats. @param {string} packed */
async function unpackFloats(packed) {
  const bytes = await unpackBytes(packed), count = bytes.length / 4, bits = new Int32Array(count);
  for (let k = 0, last = 0, slope = 0; k < count; k++) {
    const change = bytes[k] | bytes[count + k] << 8 | bytes[2 * count + k] << 16 | bytes[3 * count + k] << 24;
    slope = (slope + change - 0x80) | 0;
    bits[k] = last = (last + slope) | 0;
  }
  return new Float32Array(bits.buffer);
}

/** @param {Case} one @returns {Promise<Cells>} */
async function unpack(one) {
  return {logs: await Promise.all(one.fields.map(unpackFloats)), digits: await unpackBytes(one.digits),
          verdicts: await unpackBytes(one.verdicts)};
}

/** As in base/axis.c. @param {Span} axis @param {number} value */
function stretch(axis, value) {
  if (axis.scale === "log")
    return value * axis.lo > 0 ? Math.log(Math.abs(value)) : NaN;
  return axis.scale === "symlog" ? Math.asinh(2 * value / axis.threshold) : value;
}

/** @param {Span} axis @param {number} position  from 0 to 1 */
function axisValue(axis, position) {
  const lo = stretch(axis, axis.lo), at = lo + (stretch(axis, axis.hi) - lo) * position;
  if (axis.scale === "log")
    return Math.sign(axis.lo) * Math.exp(at);
  return axis.scale === "symlog" ? Math.sinh(at) * axis.threshold / 2 : at;
}

/** @param {Span} axis @param {number} value */
function axisPosition(axis, value) {
  const lo = stretch(axis, axis.lo);
  return (stretch(axis, value) - lo) / (stretch(axis, axis.hi) - lo);
}

/** @param {Span} axis @param {number} i @param {number} cells */
function cellCentre(axis, i, cells) {
  return axis.scale === "linear" ? axis.lo + (axis.hi - axis.lo) * (i + 0.5) / cells : axisValue(axis, (i + 0.5) / cells);
}

/** The cell at that position along an axis, or the nearest. @param {number} position @param {number} cells */
function cellAt(position, cells) {
  return Math.max(0, Math.min(cells - 1, Math.floor(position * cells)));
}

/** @param {Page} page @param {number} log  of rho or of the amplification */
function isGood(page, log) {
  return log < Math.log(page.bound);
}

/**
 * A line is outside the region if any cell along it is.
 * @param {Case} one @param {number} factor  on each mark's rates @param {(index: number) => boolean} isInside
 */
function countMarks(one, factor, isInside) {
  /** @param {Axis} axis @param {number | null} value @param {number} cells */
  function cellsUnder(axis, value, cells) {
    if (value === null)
      return [...Array(cells).keys()];
    const position = axisPosition(axis, value * factor);
    return Math.abs(position - 0.5) <= 0.5 + 1e-9 ? [cellAt(position, cells)] : [];
  }
  let outside = 0, beyond = 0;
  for (const mark of one.marks) {
    const columns = cellsUnder(one.x, mark.x, one.nx), rows = cellsUnder(one.y, mark.y, one.ny);
    if (!columns.length || !rows.length)
      beyond++;
    else if (rows.some((j) => columns.some((i) => !isInside(j * one.nx + i))))
      outside++;
  }
  return {outside, beyond};
}
